"""The paper's decomposition into levels, and the skeleton and segments of each."""

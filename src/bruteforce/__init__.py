"""Three exact optimisers. `optimise.optimise` runs any of them, and verifies what it claims."""

"""Where the revenue went in a run of the paper's method: each level, and each lemma's share."""

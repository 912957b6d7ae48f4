"""Plants small faults in the source, one at a time, to see whether the tests notice."""

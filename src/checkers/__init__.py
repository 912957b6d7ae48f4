"""One independent checker per claim."""

"""GTFS Schedule feeds. docs/reference/gtfs.md says what is taken from them."""

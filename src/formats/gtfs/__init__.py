"""GTFS Schedule feeds. docs/gtfs.md says what is taken from them."""

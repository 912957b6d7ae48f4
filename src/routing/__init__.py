"""Who takes which path and pays what, in exact arithmetic, on any network."""

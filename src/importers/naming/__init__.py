"""The names of vertices: how files spell them, and which vertex a table means."""

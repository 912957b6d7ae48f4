"""The local search on a cactus, where every cost is a sum over blocks."""

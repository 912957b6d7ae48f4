"""The local search on any network, over paths found by column generation."""

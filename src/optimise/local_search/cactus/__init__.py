"""What the search needs of a cactus without fixed costs, where no path has to be sought."""

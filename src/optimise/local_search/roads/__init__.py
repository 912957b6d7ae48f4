"""What the search needs of any other network: cheapest paths, and a pool of them."""

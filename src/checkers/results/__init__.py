"""The claims of any result, on any network: prices, purchases and revenue."""

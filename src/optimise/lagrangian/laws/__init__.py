"""The equations among lengths that hold under any prices, and a first choice of them."""

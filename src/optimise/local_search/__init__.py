"""The search for the prices that earn most: the method `best`."""

"""The data types, exact numbers, and the validation that every instance passes through."""

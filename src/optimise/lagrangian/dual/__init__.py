"""The dual problem for fixed constraints: solved in floating point, then evaluated exactly."""

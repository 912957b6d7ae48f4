"""Instances, results, certificates and exact numbers: data, and no algorithms."""

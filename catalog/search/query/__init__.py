"""Turns what was asked into a query for the index."""

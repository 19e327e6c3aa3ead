"""Decides whether two records describe the same edition."""

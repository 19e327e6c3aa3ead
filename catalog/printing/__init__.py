"""Listings, catalogue cards, labels and registers, as files to print."""

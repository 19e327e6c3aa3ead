"""A Z39.50 client: init, search, present and close."""

from catalog.protocols.z3950.client import search

__all__ = ["search"]

"""The CDS/ISIS search language, and the dictionary keys that it looks up."""

from catalog.search.isis.parser import parse_isis, spelled_out

__all__ = ["parse_isis", "spelled_out"]

"""A description as people cite it, and as reference managers and search engines read it."""

from opac.interfaces.citations.reference_files import bibtex, ris
from opac.interfaces.citations.structured_data import schema_org
from opac.interfaces.citations.styles import apa, iso690

__all__ = ["apa", "bibtex", "iso690", "ris", "schema_org"]

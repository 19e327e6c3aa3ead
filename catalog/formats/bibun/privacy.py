"""What is private in a way that the definition cannot say."""

import re

from catalog.formats.bibun.container import isis_field
from catalog.records.record import Field

_CESSATION_YEAR = re.compile(r"[0-9]{4}[-0-9/ ?]*")
_CREDENTIALS = ("d", "e")


def is_acquisition(field: Field, in_serial: bool) -> bool:
    """83 tells when a serial stopped coming, but in a book it names the donor or the seller."""
    if field.tag != "083":
        return False
    dates = isis_field(field).all("d", "")
    return not (in_serial and all(map(_CESSATION_YEAR.fullmatch, dates)))


def without_credentials(field: Field) -> Field:
    """In a MARC file, the login and password of 856 may hide behind another code."""
    if field.tag != "856" or not field.is_marc_data:
        return field
    subfields = isis_field(field).subfields
    return field.with_subfields(
        (code or "9", text) for code, text in subfields if code not in _CREDENTIALS
    )

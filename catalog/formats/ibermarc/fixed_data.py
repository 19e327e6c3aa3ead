"""Field 008 in both directions. The positions are MARC 21's; many of the codes are not."""

import re

from catalog.formats.common.countries import MARC_COUNTRIES, marc_country
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.ibermarc.languages import ibermarc_languages, marc_languages
from catalog.records.record import Record

LENGTH = 40

_ILLUSTRATIONS = "abcdefgklm"
_ILLUSTRATIONS_WITHOUT_CODE = {"s": "Incluye diapositivas", "o": "Incluye audiovisuales"}
_REPRODUCTIONS = "abcf"
_CONTENTS = {code: code for code in "bciaderysp"} | {"h": "f"}
_DATE_TYPES_FROM_MARC = {"t": "c", "r": "r", "q": "q"} | dict.fromkeys("mcdik", "m")
# Where two ISO codes share a MARC one, the country that exists today wins.
_ISO_COUNTRIES = {marc: iso for iso, marc in MARC_COUNTRIES.items()} | {
    MARC_COUNTRIES[iso]: iso for iso in ("CN", "CZ", "DE", "GB", "RS", "RU")
}
_COUNTRIES_OF_STATES = {"u": "US", "k": "GB", "c": "CA", "a": "AU"}


def add_fixed_data(marc: MarcBuilder, value: str) -> None:
    if not value.strip():
        return
    fixed = value.ljust(LENGTH)
    if re.fullmatch("[0-9]{6}", fixed[:6]):
        marc.fixed(0, fixed[:6])
    _add_dates(marc, fixed[6], fixed[7:11], fixed[11:15])
    country = fixed[15:17]
    if marc_country(country):
        marc.country(country)
    elif re.fullmatch("[A-Za-z]{2}", country):
        marc.add("044", "  ", ("c", country.lower()))
    for language in marc_languages(fixed[35:38]):
        marc.fixed(35, language)
    marc.fixed(38, {"x": "o", "s": "s"}.get(fixed[38], " "))
    if _is_book(marc.record_type, marc.level):
        _add_book_codes(marc, fixed)


def fixed_data_from(marc: Record, year: int | None) -> str:
    """IBERMARC's 008; `year` is the imprint's, for a record whose own 008 gives none."""
    fixed = marc.value("008").ljust(LENGTH)
    is_book = _is_book(marc.leader[6:7] or "a", marc.leader[7:8] or "m")
    book = fixed if is_book else " " * LENGTH
    parts = (
        fixed[:6] if re.fullmatch("[0-9]{6}", fixed[:6]) else "000000",
        _dates_from(fixed[6], fixed[7:11], fixed[11:15], year),
        _country_from(fixed[15:18], marc.text("044", "c")).ljust(3),
        _among(_ILLUSTRATIONS, book[18:22]).ljust(5),
        _among(_REPRODUCTIONS, book[23]).ljust(1),
        "".join(own for own, code in _CONTENTS.items() if code in book[24:28]).ljust(4),
        "1" if book[28] in "acfilmosz" else "0",
        *map(_flag, book[29:32]),
        "  ",
        {"a": "a", "b": "b", "c": "b"}.get(book[34], " "),
        ibermarc_languages([fixed[35:38], *marc.texts("041", "a")])[:3].ljust(3),
        {"o": "x", "r": "x", "x": "x", "s": "s"}.get(fixed[38], " "),
        " ",
    )
    return "".join(parts)


def _add_book_codes(marc: MarcBuilder, fixed: str) -> None:
    marc.fixed(18, _among(_ILLUSTRATIONS, fixed[18:22]).ljust(4))
    for code in _among("".join(_ILLUSTRATIONS_WITHOUT_CODE), fixed[18:22]):
        marc.note(_ILLUSTRATIONS_WITHOUT_CODE[code])
    marc.fixed(23, _among(_REPRODUCTIONS, fixed[23]).ljust(1))
    contents = sorted(code for own, code in _CONTENTS.items() if own in fixed[24:28])
    marc.fixed(24, "".join(contents).ljust(4))
    marc.fixed(28, "o" if fixed[28] == "1" else " ")
    marc.fixed(29, "".join(map(_flag, fixed[29:32])) + " ")
    marc.fixed(34, _among("ab", fixed[34]).ljust(1))


def _add_dates(marc: MarcBuilder, kind: str, first: str, second: str) -> None:
    if not _is_year(first):
        return
    if kind in "crmq" and _is_year(second):
        marc.fixed(6, ("t" if kind == "c" else kind) + first + second)
    else:
        marc.fixed(6, f"s{first}    ")
    if marc.level == "s":
        marc.dates(f"{first}-{second.replace('9999', '')}" if kind == "m" else first)


def _dates_from(kind: str, first: str, second: str, year: int | None) -> str:
    if _is_year(first):
        own = _DATE_TYPES_FROM_MARC.get(kind)
        return own + first + second if own and _is_year(second) else f"s{first}    "
    return f"s{year}    " if year else "n" + " " * 8


def _country_from(marc_code: str, iso_code: str) -> str:
    if re.fullmatch("[A-Za-z]{2}", iso_code):
        return iso_code.upper()
    return _ISO_COUNTRIES.get(marc_code.strip()) or _COUNTRIES_OF_STATES.get(marc_code[2], "")


def _is_book(record_type: str, level: str) -> bool:
    return record_type in "at" and level not in "bis"


def _is_year(text: str) -> bool:
    return re.fullmatch("[0-9]{4}", text) is not None and text != "0000"


def _among(codes: str, typed: str) -> str:
    return "".join(code for code in codes if code in typed)


def _flag(typed: str) -> str:
    return "1" if typed == "1" else "0"

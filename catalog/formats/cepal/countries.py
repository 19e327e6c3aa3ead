"""Countries, which CEPAL bases give by ISO code or by Spanish name."""

import gettext
from functools import cache

import pycountry

from catalog.records.text import fold

_OTHER_NAMES = {"inglaterra": "GB", "eeuu": "US", "ee.uu.": "US", "usa": "US", "holanda": "NL"}
_LATIN_AMERICA = {"XL": "América Latina"}


@cache
def _names() -> dict[str, str]:
    spanish = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, ["es"], fallback=True)
    # "Bolivia, Estado plurinacional de" is known by what precedes the comma.
    return {
        country.alpha_2: spanish.gettext(country.name).partition(",")[0]
        for country in pycountry.countries
    }


@cache
def _codes() -> dict[str, str]:
    return {fold(name): code for code, name in _names().items()} | _OTHER_NAMES


def country_code(typed: str) -> str:
    return typed.upper() if len(typed) == 2 else _codes().get(fold(typed), "")


def place_name(typed: str) -> str:
    """A code's name, blank if it has none; a name stays as typed."""
    if len(typed) != 2:
        return typed
    return _names().get(typed.upper()) or _LATIN_AMERICA.get(typed.upper(), "")

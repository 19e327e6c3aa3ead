"""The MARC fields that CEPAL and BIBES fill in the same way."""

import re
from collections.abc import Sequence

from catalog.formats.common.marc_builder import MarcBuilder
from catalog.records.filing import FiledTitle

_SUBTITLE = re.compile(r" : ?|: ")
_SPACE_BETWEEN_INITIALS = re.compile(r"(?<=\b\w\.) (?=\w\.)")
_PHYSICAL = re.compile(r"([^:;+]*)(?::([^;+]*))?(?:;([^+]*))?(?:\+(.*))?", re.DOTALL)


def add_title(
    marc: MarcBuilder, title: FiledTitle, responsibility: str = "", medium: str = ""
) -> None:
    proper, *subtitle = _SUBTITLE.split(title.shown, maxsplit=1)
    if not proper.strip():
        proper, subtitle = title.shown, []
    # Signs alone do not count as non-filing characters in MARC; they do beside an article.
    has_article = any(map(str.isalnum, proper[: title.nonfiling]))
    if proper.strip():
        marc.title(
            FiledTitle(proper, proper[title.nonfiling if has_article else 0 :]),
            "".join(subtitle),
            _SPACE_BETWEEN_INITIALS.sub("", responsibility),
            medium,
        )


def add_person(
    marc: MarcBuilder, tag: str, name: str, dates: str = "", role: str = "", analytic: bool = False
) -> None:
    if name:
        indicators = ("1" if "," in name else "0") + ("2" if analytic else " ")
        marc.add_punctuated(tag, indicators, ("", "a", name), (",", "d", dates), (",", "e", role))


def add_body(marc: MarcBuilder, tag: str, name: str, role: str = "") -> None:
    if name:
        marc.add_punctuated(tag, "2 ", ("", "a", name), (",", "e", role))


def add_physical(marc: MarcBuilder, typed: str) -> None:
    """From `156 p : il ; 20 cm + 1 mapa`, or any part of it."""
    if found := _PHYSICAL.fullmatch(typed):
        extent, details, size, accompanying = found.groups("")
        marc.add_punctuated(
            "300",
            "  ",
            ("", "a", extent),
            (" :", "b", details),
            (" ;", "c", size),
            (" +", "e", accompanying),
        )


def add_subject(marc: MarcBuilder, parts: Sequence[str]) -> None:
    marc.add("650", " 4", *(("x" if place else "a", part) for place, part in enumerate(parts)))


def add_call_number(marc: MarcBuilder, lines: Sequence[str]) -> None:
    if lines:
        marc.add("090", "  ", ("a", lines[0]), ("b", " ".join(lines[1:])))

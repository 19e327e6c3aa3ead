"""A spreadsheet's columns, with the roles that they were given the last time."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from catalog.files.companions import meant
from catalog.files.detection import Kind
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.layout import Layout
from catalog.formats.spreadsheet.opening import (
    Column,
    mappable_columns,
    read_layouts,
)
from catalog.importing.item_fields import is_item_heading
from catalog.importing.opening import unpacked
from catalog.models import ColumnMapping, Organisation
from catalog.records.text import folded_phrase

_HEADINGS_IN_COMMON = 0.7
_LETTER = re.compile(r"[A-Z](?: \([0-9]+\))?")


def columns_in(path: Path, encoding: str | None, roles: Mapping[str, str] | None) -> list[Column]:
    """Of a spreadsheet, or of the one in an archive or folder. Other files have none."""
    return mappable_columns(layouts_in(path, encoding, roles))


def layouts_in(
    path: Path,
    encoding: str | None,
    roles: Mapping[str, str | None] | None,
    choices: SheetChoices | None = None,
) -> list[Layout]:
    if not (path.is_dir() or path.is_file()):
        return []
    with unpacked(path) as (found, _):
        chosen = meant(found)
        if not chosen or chosen[0].kind is not Kind.TABLE:
            return []
        return read_layouts(chosen[0].file.path, encoding, roles, choices)[1]


def saved_roles(
    organisation: Organisation, path: Path, encoding: str | None = None
) -> dict[str, str] | None:
    if not organisation.column_mappings.exists():
        return None
    headings = [each.heading for each in columns_in(path, encoding, None)]
    saved = _mapping_like(organisation, headings)
    if not headings:
        # An item field's mapping is applied only to a file that has that field and no known one.
        mappings = organisation.column_mappings.order_by("id")
        return {
            h: role for each in mappings for h, role in each.roles.items() if is_item_heading(h)
        } or None
    return saved.roles if saved else None


def save_roles(organisation: Organisation, roles: Mapping[str, str]) -> None:
    """A column with no heading goes by its letter, which says nothing about the next file."""
    roles = {heading: role for heading, role in roles.items() if not _LETTER.fullmatch(heading)}
    saved = _mapping_like(organisation, roles) or ColumnMapping(organisation=organisation)
    saved.roles = dict(roles)
    saved.save()


def _mapping_like(organisation: Organisation, headings: Iterable[str]) -> ColumnMapping | None:
    """One heading alone is not trusted: “Notas” may be public in one sheet and not in another."""
    wanted = set(map(folded_phrase, headings))

    def likeness(saved: ColumnMapping) -> float:
        known = set(map(folded_phrase, saved.roles))
        return len(wanted & known) / max(len(wanted), len(known), 1)

    best = max(organisation.column_mappings.all(), key=likeness, default=None)
    return best if best and likeness(best) >= _HEADINGS_IN_COMMON else None

"""A spreadsheet's columns, with the roles that they were given the last time."""

from collections.abc import Iterable, Mapping
from contextlib import closing
from pathlib import Path

from catalog.files.companions import files_in, meant
from catalog.files.detection import Kind, find
from catalog.files.workspace import File, Workspace
from catalog.formats.spreadsheet.opening import Column, table_columns
from catalog.models import ColumnMapping, Organisation
from catalog.records.text import folded_phrase

_HEADINGS_IN_COMMON = 0.7


def columns_in(path: Path, encoding: str | None, roles: Mapping[str, str] | None) -> list[Column]:
    """Of a spreadsheet, or of the one in an archive or folder. Other files have none."""
    files = files_in(path) if path.is_dir() else [File(path, path.name)] if path.is_file() else []
    with closing(Workspace(sum(each.path.stat().st_size for each in files))) as workspace:
        chosen = meant([each for file in files for each in find(file, workspace)])
        if not chosen or chosen[0].kind is not Kind.TABLE:
            return []
        return table_columns(chosen[0].file.path, encoding=encoding, columns=roles)


def saved_roles(
    organisation: Organisation, path: Path, encoding: str | None = None
) -> dict[str, str] | None:
    if not organisation.column_mappings.exists():
        return None
    headings = [each.heading for each in columns_in(path, encoding, None)]
    saved = _mapping_like(organisation, headings)
    return saved.roles if saved else None


def save_roles(organisation: Organisation, roles: Mapping[str, str]) -> None:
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

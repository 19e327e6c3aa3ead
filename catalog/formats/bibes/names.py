"""People and institutions: their MARC entries and the statement of responsibility."""

from collections.abc import Sequence

from catalog.formats.common.isis_values import Occurrences, lead, without_brackets
from catalog.formats.common.marc_areas import add_body, add_person
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.records.description import joined
from catalog.records.record import Field


def has_corporate_heading(indicator: str) -> bool:
    """The manual's code is IN. Aguapey's converter, made for real bases, takes any as that."""
    return any(map(str.isalnum, indicator)) and indicator.strip().upper() not in ("0", "N", "NO")


def add_names(marc: MarcBuilder, found: Occurrences) -> None:
    is_corporate = has_corporate_heading(found.text("009"))
    for place, field in enumerate(found.fields("015")):
        if is_corporate:
            _add_institution(marc, "710" if place else "110", field)
        else:
            _add_individual(marc, "700" if place else "100", field)
    for field in found.fields("016"):
        _add_individual(marc, "700", field)
    for field in found.fields("115"):
        if is_corporate and "," not in lead(field):
            _add_institution(marc, "710", field)
        else:
            _add_individual(marc, "700", field)
    for field in found.fields("116"):
        _add_individual(marc, "700", field, analytic="168" in found)
    for field in found.fields("017", "029"):
        _add_institution(marc, "710", field)


def aliases(found: Occurrences) -> tuple[str, ...]:
    """Pseudonyms, acronyms, and an institution's name as printed."""
    names = found.fields("015", "016", "017", "029", "115", "116")
    printed = [lead(field) for field in found.fields("029") if field.first("n")]
    others = [name for field in names for name in field.all("o", "s")]
    return tuple(dict.fromkeys(filter(None, others + printed)))


def statement(main: Sequence[Field], others: Sequence[Field], names_main: bool = False) -> str:
    """The main author heads the card, and is named again only if that says something more."""
    mentions = [_mention(each) for each in main if names_main or each.first("v", "y")]
    for place, field in enumerate(others):
        # The manual shows a compiler who opens the statement as if an author.
        opens = not main and place == 0 and field.first("f").lower().startswith("comp")
        mentions.append(_mention(field, with_role=not opens))
    return joined(" ; ", *mentions)


def _mention(field: Field, with_role: bool = True) -> str:
    name = field.first("v") or without_brackets(lead(field))
    mention = joined(", ", name, field.first("f") if with_role else "")
    has_others = any(code == "y" for code, _ in field.subfields)
    return f"{mention} ... {field.first('y').strip('.… ') or 'y otros'}" if has_others else mention


def _add_individual(marc: MarcBuilder, tag: str, field: Field, analytic: bool = False) -> None:
    name = without_brackets(lead(field) or field.first("v", "o"))
    add_person(marc, tag, name, field.first("d"), ", ".join(field.all("f")), analytic)


def _add_institution(marc: MarcBuilder, tag: str, field: Field) -> None:
    name = without_brackets(field.first("n") or lead(field) or field.first("o", "s"))
    place = ", ".join(field.all("l", "p"))
    add_body(marc, tag, f"{name} ({place})" if name and place else name, field.first("f"))

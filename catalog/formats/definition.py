"""A format as data: its fields, code lists and worksheets, read from the TOML in its folder."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

Need = Literal["essential", "if_available", "if_needed"]
# ISIS indexing techniques 0 to 4.
Technique = Literal["whole", "subfields", "brackets", "slashes", "words"]
Completion = Literal["", "author", "subject", "publisher", "series"]
# Filled in on a new record, except "changed_on" and "changed_by", which every save sets.
Automatic = Literal["", "created_on", "created_by", "changed_on", "changed_by", "library", "number"]


@dataclass(frozen=True, kw_only=True)
class Element:
    """What a field, a subfield, an indicator and a fixed position have in common."""

    label: str
    help: str = ""
    example: str = ""
    codes: str = ""  # the name of a list in codes.toml
    open_codes: bool = False  # the list only suggests
    default: str = ""


@dataclass(frozen=True, kw_only=True)
class Text(Element):
    """What a field and a subfield have in common."""

    repeatable: bool = False
    private: bool = False
    need: Need = "if_needed"
    max_length: int = 0
    pattern: str = ""  # a regular expression for the whole text
    identifier: Literal["", "isbn", "issn"] = ""
    completes: Completion = ""
    automatic: Automatic = ""
    date_format: str = "%Y%m%d"
    multiline: bool = False


@dataclass(frozen=True, kw_only=True)
class SubfieldDefinition(Text):
    code: str  # "" is the uncoded first subfield of an ISIS field
    indexed: bool = True


@dataclass(frozen=True, kw_only=True)
class Position(Element):
    """Characters of a leader or a fixed-length field."""

    start: int
    length: int = 1
    kinds: tuple[str, ...] = ()  # values of Format.fixed_field_kind that it applies to; () is all
    multiple: bool = False  # each character is a code of its own


@dataclass(frozen=True, kw_only=True)
class FieldDefinition(Text):
    tag: str  # "LDR" describes the leader
    aliases: tuple[str, ...] = ()
    subfields: tuple[SubfieldDefinition, ...] = ()
    indicators: tuple[Element, ...] = ()  # none or two; one without `codes` is undefined
    positions: tuple[Position, ...] = ()
    index: tuple[Technique, ...] = ()
    link: str = ""  # a LinkKind, when the field refers to another record
    holdings: bool = False  # a serial's holdings statement

    def subfield(self, code: str) -> SubfieldDefinition | None:
        return next((each for each in self.subfields if each.code == code), None)


@dataclass(frozen=True, kw_only=True)
class Section:
    label: str
    tags: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Worksheet:
    code: str
    label: str
    help: str = ""
    sections: tuple[Section, ...] = ()
    presets: Mapping[str, str] = field(default_factory=dict)  # tag (or "LDR") to stored value

    @property
    def tags(self) -> list[str]:
        return [tag for section in self.sections for tag in section.tags]


@dataclass(frozen=True, kw_only=True)
class Definition:
    fields: Mapping[str, FieldDefinition]
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    worksheets: Mapping[str, Worksheet] = field(default_factory=dict)  # the first is the default


def load_definition(folder: Path) -> Definition:
    """Read definition.toml, codes.toml and worksheets.toml; each has one table a tag or name."""

    def read(name: str) -> dict[str, Any]:
        return tomllib.loads((folder / name).read_text(encoding="utf-8"))

    return Definition(
        fields={tag: field_from_data(tag, data) for tag, data in read("definition.toml").items()},
        codes=read("codes.toml"),
        worksheets={
            code: worksheet_from_data(code, data) for code, data in read("worksheets.toml").items()
        },
    )


def field_from_data(tag: str, data: Mapping[str, Any]) -> FieldDefinition:
    nested = {
        "subfields": [SubfieldDefinition(**each) for each in data.get("subfields", ())],
        "indicators": [Element(**each) for each in data.get("indicators", ())],
        "positions": [Position(**_frozen(each)) for each in data.get("positions", ())],
    }
    return FieldDefinition(**_frozen({**data, **nested, "tag": tag}))


def worksheet_from_data(code: str, data: Mapping[str, Any]) -> Worksheet:
    sections = [Section(**_frozen(each)) for each in data.get("sections", ())]
    return Worksheet(**_frozen({**data, "sections": sections, "code": code}))


def _frozen(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in data.items()}

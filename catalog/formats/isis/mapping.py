"""What the tags of one ISIS base mean, as its librarian says."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from catalog.files.source import TableField
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Field, tag_of

ROLES = {
    "title": gettext_noop("Title"),
    "subtitle": gettext_noop("Subtitle"),
    "other_title": gettext_noop("Other title"),
    "author": gettext_noop("Author"),
    "corporate_author": gettext_noop("Corporate author"),
    "edition": gettext_noop("Edition"),
    "place": gettext_noop("Place of publication"),
    "publisher": gettext_noop("Publisher"),
    "year": gettext_noop("Year"),
    "extent": gettext_noop("Pages or extent"),
    "series": gettext_noop("Series"),
    "source": gettext_noop("Published in"),
    "isbn": gettext_noop("ISBN"),
    "issn": gettext_noop("ISSN"),
    "language": gettext_noop("Language"),
    "subject": gettext_noop("Subject"),
    "summary": gettext_noop("Summary"),
    "note": gettext_noop("Note"),
    "url": gettext_noop("Web address"),
    "public": gettext_noop("Public, as a note"),
    "call_number": gettext_noop("Call number"),
    "inventory": gettext_noop("Inventory number"),
}
_PICK = re.compile(r"v?([0-9]{1,5})((?:\^[0-9a-z*]+)*)")


class Pick(NamedTuple):
    """A field, or some of its subfields. Written `24`, `26^a`, or `10^*` for the uncoded text."""

    tag: str
    codes: tuple[str, ...] = ()  # none means the whole field

    @classmethod
    def parse(cls, typed: str) -> Pick:
        found = _PICK.fullmatch(typed.strip().lower())
        if not found:
            raise ProblemError.of(
                "bad-mapping",
                gettext_noop("“%(value)s” is not a tag. Write it as 24, or as 26^a."),
                value=typed[:80],
            )
        codes = (code.strip("*") for code in found[2].replace("^", ""))
        return cls(tag_of(int(found[1])), tuple(dict.fromkeys(codes)))

    def __str__(self) -> str:
        return self.tag + "".join(f"^{code or '*'}" for code in self.codes)


@dataclass(frozen=True)
class TagMapping:
    """Each role's picks are in order of preference. Whatever no role picks is private."""

    roles: Mapping[str, tuple[Pick, ...]] = field(default_factory=dict)
    fields: tuple[TableField, ...] = ()

    def __post_init__(self) -> None:
        for role in self.roles.keys() - ROLES.keys():
            raise ProblemError.of(
                "bad-mapping",
                gettext_noop("There is no role “%(name)s”. Choose one of: %(known)s."),
                name=role,
                known=", ".join(ROLES),
            )

    def picks(self, role: str) -> tuple[Pick, ...]:
        return self.roles.get(role, ())

    def roles_of(self, tag: str) -> list[str]:
        return [role for role in ROLES if any(pick.tag == tag for pick in self.picks(role))]

    def to_json(self) -> dict[str, Any]:
        return {
            "roles": {role: list(map(str, picks)) for role, picks in self.roles.items()},
            "fields": [
                {
                    "tag": each.tag,
                    "name": each.name,
                    "repeatable": each.repeatable,
                    "subfields": list(map(list, each.subfields)),
                }
                for each in self.fields
            ],
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> TagMapping:
        roles = {
            role: tuple(map(Pick.parse, picks)) for role, picks in stored.get("roles", {}).items()
        }
        fields = tuple(
            TableField(**{**each, "subfields": tuple(map(tuple, each.get("subfields", ())))})
            for each in stored.get("fields", ())
        )
        return cls(roles, fields)


class Visibility:
    """Which parts of each field a mapping gives a place in the description."""

    def __init__(self, mapping: TagMapping) -> None:
        picks = [
            pick for role, picks in mapping.roles.items() if role != "inventory" for pick in picks
        ]
        self.tags = {pick.tag for pick in picks}
        self._whole = {pick.tag for pick in picks if not pick.codes}
        self._parts = {(pick.tag, code) for pick in picks for code in pick.codes}

    def shows(self, tag: str, code: str) -> bool:
        return tag in self._whole or (tag, code) in self._parts

    def part(self, whole: Field, *, shown: bool) -> Field | None:
        """The field cut down to its shown subfields, or to the others; None if there are none."""
        subfields = whole.subfields
        kept = [each for each in subfields if self.shows(whole.tag, each[0]) == shown]
        if not kept:
            return None
        return whole if len(kept) == len(subfields) else whole.with_subfields(kept)

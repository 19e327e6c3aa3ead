"""UNIMARC in the editor: the usual subfields, and linking fields that answer each other."""

from catalog.formats.unimarc.links import KINDS
from catalog.formats.worksheets.editing import Cited, Editing, Start, with_texts
from catalog.records.description import joined
from catalog.records.links import SERIAL_OPPOSITES, Link
from catalog.records.record import Field, Record

_TAGS = {kind: tag for tag, kind in KINDS.items()}
_USUAL_BY_CODES = {
    "a": "010 011 101 205 327 328 500 510 517 530 608 675 676 955",
    "aef": "200",
    "acd": "210 215",
    "av": "225",
    "ab": "601 710 711 712",
    "abf": "600 700 701",
    "ab4": "702",
    "ax": "606 607",
    "tv": "461 463",
    "tx": "421 422 430 440 452",
    "uz": "856",
    "fk": "995",
}
_RARE = "001 021 100 102 320 328 500 510 517 600 601 607 608 710 711 712 801"


class UnimarcEditing(Editing):
    def link_field(self, typed: Field, target: Cited) -> Field | None:
        described = target.description
        texts = {
            "t": joined(". ", described.title_proper, described.part),
            "x": next(iter(described.issns), "") if described.material == "serial" else "",
            "0": target.number,
        }
        own = [each for each in typed.subfields if each[0] and each[0] != "1"]
        return Field.marc(typed.tag, " 1", with_texts(own, texts))

    def link_back(self, own: Field, link: Link, source: Cited, target: Record) -> Field | None:
        tag = _TAGS.get(SERIAL_OPPOSITES[link.kind]) if link.kind in SERIAL_OPPOSITES else None
        return self.link_field(Field(tag, ""), source) if tag else None

    def unlinked(self, own: Field) -> Field | None:
        """An analytic still needs to say where it was published."""
        kept = [each for each in own.subfields if each[0] != "0"]
        return own.with_subfields(kept) if own.tag in ("461", "463") and kept else None

    def analytic(self, parent: Cited) -> Start | None:
        host = self.link_field(Field("463", ""), parent)
        return Start(Record([host] if host else []), "analytic")


EDITING = UnimarcEditing(
    inventory=("995", "f"),
    identifying_tags=frozenset({"001", "003", "005", "035", "317", "345", "801", "830"}),
    edition_tags=frozenset({"010", "011", "013", "020", "021", "071", "073", "205"}),
    rare_tags=frozenset(_RARE.split()),
    usual_subfields={tag: codes for codes, tags in _USUAL_BY_CODES.items() for tag in tags.split()},
)

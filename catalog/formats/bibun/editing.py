"""BIBUN in the editor: relations cite an access number, and are stated from both serials."""

from catalog.formats.bibun.links import RELATION_TAGS, relations
from catalog.formats.worksheets.editing import Cited, Editing, with_texts
from catalog.records.links import Link
from catalog.records.record import Field, Record

# By what a relation becomes in MARC 21: the tag and the phrase that say it from the other end.
_ANSWERS = {
    "7800": ("058", "cont. p."),
    "7801": ("058", "cont. parc. p."),
    "7804": ("058", "fusionada en"),
    "7805": ("058", "abs. p."),
    "7806": ("058", "abs. parc. p."),
    "7807": ("058", "subdiv. en"),
    "7850": ("057", "cont. de"),
    "7851": ("057", "cont. parc. de"),
    "7854": ("057", "abs. de"),
    "7855": ("057", "abs. parc. de"),
    "7856": ("057", "subdiv. de"),
    "7857": ("057", "fusión de"),
    "7720": ("018", "tiene supl."),
    "770 ": ("019", "supl. de"),
    "760 ": ("018", "tiene subser."),
    "762 ": ("019", "subser. de"),
    "7768": ("787", ""),
}


class BibunEditing(Editing):
    def link_field(self, typed: Field, target: Cited) -> Field | None:
        if typed.tag not in RELATION_TAGS:
            return Field(typed.tag, f"X{target.number}")
        described = target.description
        issn = next((f"ISSN {each}" for each in described.issns), "")
        # The ISSN of the serial that the field named before would make the link implausible.
        kept = [each for each in typed.subfields if each[0] != "i" or issn or not described.title]
        texts = {"t": described.title_proper, "i": issn, "m": target.number.lstrip("0")}
        return Field.isis(typed.tag, with_texts(kept, texts))

    def link_back(self, own: Field, link: Link, source: Cited, target: Record) -> Field | None:
        meaning = next((each.meaning for each in relations(Record([own]))), None)
        if meaning is None:
            return None
        tag, phrase = _ANSWERS.get(meaning.marc_tag + meaning.marc_type, ("787", "relac. con"))
        return self.link_field(Field(tag, f"^r{phrase}" if phrase else ""), source)


EDITING = BibunEditing(
    inventory=("077", ""),
    identifying_tags=frozenset({"003", "078", "090", "091", "092", "094", "095", "098"}),
    edition_tags=frozenset({"010", "015", "044", "045"}),
    usual_subfields={"036": "tsr", "057": "rtim", "058": "rtim"},
    number_width=8,
)

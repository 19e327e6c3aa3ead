"""DOCPAL in the editor: records cite each other by NDOCPAL."""

from catalog.formats.docpal.links import ndocpal_of
from catalog.formats.worksheets.editing import Cited, Editing, Start
from catalog.records.links import Link
from catalog.records.record import Field, Record, tag_of

# The literature type, every block but the contribution's, and how the document is delivered.
_SOURCE_TAGS = frozenset(map(tag_of, (2, *range(13, 68))))


class DocpalEditing(Editing):
    def link_field(self, typed: Field, target: Cited) -> Field | None:
        number = ndocpal_of(target.record)
        return Field(typed.tag, str(number)) if number else None

    def link_back(self, own: Field, link: Link, source: Cited, target: Record) -> Field | None:
        return self.link_field(own, source)

    def analytic(self, parent: Cited) -> Start | None:
        fields = [each for each in parent.record.fields if each.tag in _SOURCE_TAGS]
        fields.append(Field("003", "a"))
        if number := ndocpal_of(parent.record):
            fields.append(Field("001", str(number._replace(part=""))))
        return Start(Record(sorted(fields, key=lambda each: each.tag)))


EDITING = DocpalEditing(
    inventory=("952", "p"),
    identifying_tags=frozenset({"001", "092"}),
    edition_tags=frozenset({"022", "023", "033", "034", "035"}),
)

"""CEPAL in the editor: an analytic repeats its source's block, since records are not linked."""

from catalog.formats.cepal.levels import SERIAL, containing_blocks, described_block
from catalog.formats.common.isis_values import Occurrences
from catalog.formats.worksheets.editing import Cited, Editing, Start
from catalog.records.record import Field, Record, tag_of

# The monograph, collection and serial blocks, the imprint, the meeting and the language.
_SOURCE_TAGS = frozenset(map(tag_of, (4, 5, 7, *range(16, 48), *range(52, 58), 64)))


class CepalEditing(Editing):
    def analytic(self, parent: Cited) -> Start | None:
        found = Occurrences(parent.record)
        block = described_block(found)
        if block.letter == "a":
            block = next(iter(containing_blocks(found, block)), block)
        level = "as" if block is SERIAL else "am"
        fields = [each for each in parent.record.fields if each.tag in _SOURCE_TAGS]
        if block is SERIAL:  # its 34 lists the library's holdings, not the article's issue
            fields = [each for each in fields if each.tag not in ("033", "034")]
        fields.append(Field("006", level))
        return Start(Record(sorted(fields, key=lambda each: each.tag)), level)


EDITING = CepalEditing(
    inventory=("101", "n"),
    identifying_tags=frozenset({"002", "003", "008"}),
    edition_tags=frozenset({"041", "043", "044", "047"}),
)

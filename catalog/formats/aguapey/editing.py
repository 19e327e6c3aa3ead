"""Aguapey in the editor. An analytic names its host by MFN, in 901."""

from catalog.formats.marc21.editing import nonfiling_advice
from catalog.formats.worksheets.editing import Cited, Editing, Start
from catalog.records.problems import Problem
from catalog.records.record import Field, Record

_USUAL_BY_CODES = {
    "a": "020 022 100 246 250 310 600 650 800",
    "abc": "245 260 300",
    "ab": "110 610 659 710",
    "ae": "700",
    "apv": "440",
    "tr": "505",
    "tg": "773",
    "uz": "856",
    "amn": "859",
}
_RARE = "001 040 110 111 130 240 246 504 530 536 600 610 611 651 710 711 740 800 867 868 902 959"


class AguapeyEditing(Editing):
    def advice(self, record: Record) -> list[Problem]:
        return nonfiling_advice(record.with_fields(record.all("245")))

    def link_field(self, typed: Field, target: Cited) -> Field | None:
        return Field("901", str(target.record.mfn)) if target.record.mfn else None

    def analytic(self, parent: Cited) -> Start | None:
        """Only a record that is known by its MFN can be linked to; any can be cited."""
        fields = [Field.marc("773", "0 ", [("t", parent.description.title_proper)])]
        fields += filter(None, [self.link_field(Field("901", ""), parent)])
        return Start(Record(fields), "analytic")


EDITING = AguapeyEditing(
    inventory=("859", "a"),
    identifying_tags=frozenset({"001", "003", "005", "040", "852", "900", "960"}),
    edition_tags=frozenset({"020", "022", "024", "250"}),
    rare_tags=frozenset(_RARE.split()),
    usual_subfields={tag: codes for codes, tags in _USUAL_BY_CODES.items() for tag in tags.split()},
    inventory_width=6,
)

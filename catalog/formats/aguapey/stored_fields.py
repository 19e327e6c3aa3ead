"""A record as Aguapey stores it, and in the shape of MARC that the editor shows."""

import re

from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.marc21.isis_fields import Pair, as_isis, as_marc, with_edits
from catalog.records.languages import marc_language
from catalog.records.record import Field, Record

# The leader and MARC's 008. They follow from the worksheet, the date and the language.
HIDDEN_TAGS = ("002", "018")
ANALYTIC = "7"
# Leader/06 and 07, by the number of the worksheet in 902.
KINDS = {"1": "am", "2": "mm", "3": "em", "4": "as", "5": "gm", "6": "jm", "7": "aa", "8": "rm"}

_PLAIN_TAGS = ("001", "003", "005", "900", "901", "902")
_LEADER = re.compile(r"[0-9 ]{4,5}[a-z]([a-z]{2})")
_SPARE_INDICATORS = re.compile(r"^([0-9# ]{2})[0-9# ]{1,2}(?=\^)")
_YEAR = re.compile("[0-9]{4}")


def resemblance(record: Record) -> float:
    if record.leader or "^" not in record.value("245") + record.value("249"):
        return 0
    signs = (
        _LEADER.match(record.value("002")),
        record.value("902").strip() in KINDS,
        "^a" in record.value("008"),
        len(record.value("018")) > 30,
        record.value("859").lstrip().startswith("^a"),
        record.text("959", "e", "f"),
    )
    return min(1, sum(map(bool, signs)) / 2)


def kind_of(record: Record) -> str:
    """Leader/06 and 07. The worksheet says it, and the leader may tell a score from a record."""
    by_sheet = KINDS.get(record.value("902").strip())
    stated = found[1] if (found := _LEADER.match(record.value("002"))) else ""
    is_finer = by_sheet in ("gm", "jm") and stated[:1] in tuple("cdgijko")
    return stated if is_finer else by_sheet or stated or "am"


def worksheet_number(record: Record) -> str:
    kind = kind_of(record)
    if kind[1] in "ab":
        return ANALYTIC
    by_type = {"m": "2", "e": "3", "f": "3", "g": "5", "k": "5", "r": "8", "o": "8", "p": "8"}
    return "4" if kind[1] == "s" else "6" if kind[0] in "cdij" else by_type.get(kind[0], "1")


def as_shown(stored: Field) -> Field | None:
    if stored.is_marc_data:
        return stored
    if stored.tag in _PLAIN_TAGS:
        return stored if stored.value.strip() else None
    # Under another tag, since MARC's own 008 has no subfields.
    shown = as_marc(
        Field(
            "500" if stored.tag < "010" else stored.tag, _SPARE_INDICATORS.sub(r"\1", stored.value)
        )
    )
    return shown and Field(stored.tag, shown.value)


def as_stored(shown: Field) -> Field:
    if not shown.is_marc_data:
        return Field("008", f"##^a{shown.value}") if shown.tag == "008" else shown
    stored = as_isis(shown)
    return Field(stored.tag, stored.value[2:]) if shown.tag == "859" else stored


def to_editable(record: Record) -> Record:
    return Record([shown for _, shown in _pairs(record) if shown], "", record.mfn)


def from_editable(edited: Record, original: Record) -> Record:
    stored = Record(with_edits(_pairs(original), edited.fields, as_stored), "", original.mfn)
    if original.fields or not stored.first("245"):
        return stored
    year = _YEAR.search(stored.text("260", "c"))
    dates = f"s{year[0]}    " if year else "nuuuuuuuu"
    language = marc_language(stored.text("008", "a")) or "spa"
    added = [
        Field("002", f"0000n{kind_of(stored)}  2200000 a 4500"),
        Field("018", f"{stored.value('005')[2:8] or '000000'}{dates}{'|' * 20}{language}||"),
    ]
    return with_fields_in_order(stored, [each for each in added if not stored.first(each.tag)])


def _pairs(record: Record) -> list[Pair]:
    return [(each, None if each.tag in HIDDEN_TAGS else as_shown(each)) for each in record.fields]

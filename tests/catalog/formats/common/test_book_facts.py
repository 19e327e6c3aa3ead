"""Books taken from MARC 21 into CEPAL and BIBUN, and crosswalked back."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.registry import get_format
from catalog.records.describe import describe
from catalog.records.record import Field, Record

LEADER = "00000nam a2200000 i 4500"
BOOK = Record(
    [
        Field("008", "990101s1983    nyu           000 1 spa d"),
        Field.marc("020", "  ", [("a", "8437600898")]),
        Field.marc("100", "1 ", [("a", "Sábato, Ernesto,"), ("d", "1911-2011,"), ("e", "autor.")]),
        Field.marc("245", "13", [("a", "El túnel :"), ("b", "novela /"), ("c", "E. Sábato.")]),
        Field.marc("250", "  ", [("a", "10a ed.")]),
        Field.marc("260", "  ", [("a", "Nueva York :"), ("b", "Cátedra,"), ("c", "1983.")]),
        Field.marc("300", "  ", [("a", "165 p. :"), ("b", "il. ;"), ("c", "18 cm")]),
        Field.marc("490", "0 ", [("a", "Letras hispánicas ;"), ("v", "55")]),
        Field.marc("541", "  ", [("a", "Donante")]),
        Field.marc("700", "1 ", [("a", "Leiva, Ángel,"), ("e", "ed.")]),
    ],
    LEADER,
)
formats = pytest.mark.parametrize("format_", [get_format("cepal"), get_format("bibun")])


@formats
def test_a_book_keeps_its_description_and_breaks_no_rule(format_):
    record = format_.from_marc(BOOK)
    back = describe(format_.to_marc(record))
    assert (back.title, back.filing_title[:5]) == ("El túnel : novela", "túnel")
    assert [each.name for each in back.authors] == ["Sábato, Ernesto", "Leiva, Ángel"]
    assert back.main_author.dates == "1911-2011"
    assert (back.imprint, back.edition) == ("Nueva York : Cátedra, 1983", "10a ed.")
    assert back.physical == "165 p. : il. ; 18 cm"
    assert [each.statement for each in back.series] == ["Letras hispánicas ; 55"]
    assert (back.isbns, back.languages) == (["8437600898"], ["spa"])
    assert "US" in [each.value for each in record.fields]
    assert "Donante" not in str(record)
    assert format_.check(record) == []


@formats
def test_a_serial_is_not_converted(format_):
    assert format_.from_marc(Record(BOOK.fields, LEADER.replace("nam", "nas"))) is None


@formats
@given(text=st.text("ab ^<>,.;", min_size=1))
def test_text_never_becomes_isis_marks(format_, text):
    fields = [Field.marc(tag, "00", [("a", text)]) for tag in ("100", "245", "260", "490", "500")]
    record = format_.from_marc(Record(fields, LEADER))
    texts = "".join(each.text for each in record.fields)
    assert not set(texts) & set("^<>")
    assert all("^b" not in each.value for each in record.all("018", "024", "059", "068"))

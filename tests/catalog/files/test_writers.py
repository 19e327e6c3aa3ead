import pytest
from lxml import etree

from catalog.files.writers import make_writer
from catalog.records.problems import ProblemError
from catalog.records.record import Field, Record
from tests.catalog.files.samples import BOOKS, ISIS_BOOKS, LEADER, book, read, written


def codes(name, record, encoding=None):
    return [each.code for each in make_writer(name, encoding).write(record).problems]


@pytest.mark.parametrize("text", ["canción " * 3_000, "ñ" * 12_000], ids=["words", "unbroken"])
@pytest.mark.parametrize("name", ["marc21", "ibermarc"])
def test_an_oversize_field_is_split_without_losing_text(name, text):
    record = Record([Field.marc("505", "0 ", [("a", text), ("t", "Fin")])], LEADER)
    fields = read(written(name, [record])).records[0].fields
    assert codes(name, record) == ["field-split"]
    assert {each.indicators for each in fields} == {"0 "}
    assert "".join(t for each in fields for code, t in each.subfields if code == "a") == text
    assert fields[-1].first("t") == "Fin"


def test_an_oversize_isis_field_becomes_several_occurrences():
    record = Record([Field("072", "resumen " * 2_000)])
    fields = read(written("isis-iso", [record])).records[0].fields
    assert "".join(each.value for each in fields) == record.value("072")
    assert codes("isis-iso", record) == ["field-split"]


@pytest.mark.parametrize("name", ["marc21", "isis-iso", "ibermarc"])
def test_an_oversize_record_is_reported_and_the_others_are_intact(name):
    huge = Record([Field.marc("500", "  ", [("a", "x" * 9_000)])] * 12, LEADER)
    (problem,) = make_writer(name).write(huge).problems
    assert (problem.code, problem.blocking) == ("record-too-long", True)
    assert written(name, [BOOKS[0], huge, BOOKS[2]]) == written(name, [BOOKS[0], BOOKS[2]])


def test_control_characters_give_well_formed_xml_and_a_warning():
    record = book("a\x00b\x0bc\x1ed\ud800")
    assert "a b c d " in etree.fromstring(written("marcxml", [record])).itertext()
    assert codes("marcxml", record) == ["control-characters"]


def test_terminators_in_a_field_cannot_break_an_iso_file():
    assert read(written("marc21", [book("a\x1eb\x1dc")])).records == [book("a b c")]


@pytest.mark.parametrize(("name", "encoding"), [("isis-iso", "cp850"), ("ibermarc", None)])
def test_a_character_that_the_encoding_lacks_is_named(name, encoding):
    result = make_writer(name, encoding).write(book("“Sol” 日"))
    assert "日 (U+65E5)" in str(result.problems[0])
    assert b'"Sol" ?' in result.data.replace(b"\r\n", b"")


@pytest.mark.parametrize("name", ["marcxml", "marc-json"])
def test_text_outside_subfields_is_kept_as_a_subfield(name):
    record = Record([Field("500", "Sin subcampo")], LEADER)
    assert read(written(name, [record])).records[0].fields == [Field("500", "  \x1faSin subcampo")]
    assert codes(name, record) == ["text-outside-subfields"]


def test_an_isis_export_has_lines_of_80_bytes_in_cp1252():
    lines = written("isis-iso", ISIS_BOOKS[:1]).split(b"\r\n")
    assert {len(each) for each in lines[:-2]} == {80}
    assert b"".join(lines).endswith(b"#Mu\xf1oz, Jos\xe9^rcomp.##")


def test_tags_above_999_travel_in_field_999_and_come_back():
    record = Record([Field("3006", "a"), Field("999", "!v100!literal"), Field("999", "plain")])
    assert b"!v3006!a#" in written("isis-iso", [record])
    assert read(written("isis-iso", [record])).records == [record]
    assert codes("isis-iso", record) == ["tags-carried"]


def test_marc_is_written_for_isis_as_catalis_keeps_it():
    record = Record([Field("008", "a  b"), Field.marc("245", "1 ", [("a", "Sol y mar")])], LEADER)
    assert dict(read(written("isis-iso", [record])).records[0].fields) == {
        **{"008": "a##b", "245": "1#^aSol y mar", "905": "n", "906": "a", "907": "m"},
        **{"908": "#", "909": "#", "917": "#", "918": "a", "919": "#"},
    }


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("pdf", None), ("marc21", "cp850"), ("isis-iso", "utf-16"), ("isis-iso", "klingon")],
)
def test_an_impossible_writer_is_refused(name, encoding):
    with pytest.raises(ProblemError):
        make_writer(name, encoding)

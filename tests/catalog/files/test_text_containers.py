import html
import json

import pytest

from catalog.files import limits, pieces
from catalog.files.marc.marc_json import record_to_json
from catalog.files.marc.marcmaker import record_from_lines, record_to_lines
from catalog.files.marc.marcxml import NAMESPACE, record_from_element, record_to_element
from catalog.records.record import Field
from tests.catalog.files.samples import BOOKS, book, read, refusal, written

XML = written("marcxml", BOOKS).decode()
ELEMENTS = XML.splitlines()[2:-1]
OBJECTS = [record_to_json(each) for each in BOOKS]
NAMES = ["marcxml", "marc-json", "mrk"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("name", NAMES)
def test_a_text_file_saved_in_another_encoding_gives_the_same_records(name, encoding):
    reading = read(written(name, BOOKS).decode().encode(encoding))
    assert (reading.records, reading.source.container) == (BOOKS, name)


@pytest.mark.parametrize("name", NAMES)
def test_records_that_straddle_the_read_buffer_are_whole(name, monkeypatch):
    monkeypatch.setattr(pieces, "_CHUNK_SIZE", 37)
    assert read(written(name, BOOKS * 5)).records == BOOKS * 5


@pytest.mark.parametrize("name", NAMES)
def test_a_record_over_the_size_limit_is_rejected_alone(name, monkeypatch):
    monkeypatch.setattr(pieces, "_CHUNK_SIZE", 100)
    monkeypatch.setattr(limits, "RECORD_SIZE", 1_000)
    reading = read(written(name, [BOOKS[0], book("x" * 5_000), BOOKS[2]]))
    assert (reading.records, reading.codes) == ([BOOKS[0], BOOKS[2]], ["record-too-large"])


@pytest.mark.parametrize(
    "document",
    [
        XML.replace(f' xmlns="{NAMESPACE}"', ""),
        XML.replace("<", "<m:").replace("<m:/", "</m:").replace("<m:?", "<?"),
        XML.replace("<record", "<!-- <record><leader/></record> --><record"),
        "<OAI-PMH><record><header status='deleted'/></record>"
        + "".join(f"<record><header/><metadata>{each}</metadata></record>" for each in ELEMENTS)
        + "</OAI-PMH>",
        "<zs:searchRetrieveResponse xmlns:zs='urn:sru'>"
        + "".join(
            f"<zs:record><zs:recordData>{html.escape(each)}</zs:recordData></zs:record>"
            for each in ELEMENTS
        )
        + "</zs:searchRetrieveResponse>",
    ],
    ids=["no-namespace", "prefix", "comments", "oai", "sru-as-text"],
)
def test_marcxml_is_found_in_any_namespace_or_wrapper(document):
    reading = read(document.encode())
    assert (reading.records, reading.codes) == (BOOKS, [])


def test_an_uncommon_declared_encoding_is_believed():
    document = written("marcxml", [book("Łódź")]).decode().replace("UTF-8", "ISO-8859-2")
    assert read(document.encode("iso-8859-2")).records == [book("Łódź")]


@pytest.mark.parametrize("removed", ["</datafield>", "</record>", "<record", ' tag="245"'])
def test_a_broken_xml_record_does_not_stop_the_others(removed):
    reading = read(XML.replace(ELEMENTS[1], ELEMENTS[1].replace(removed, "")).encode())
    assert reading.records == [BOOKS[0], BOOKS[2]]
    assert "El año".encode() in reading.rejected[0].raw


def test_bare_ampersands_and_control_characters_in_xml_are_mended():
    reading = read(XML.replace("Pingüino", "A & B\x0b&ntilde; &lt;").encode())
    assert reading.records[2].text("245", "a") == "A & B ñ <"
    assert reading.codes == ["mended-xml"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_entities_are_refused(encoding):
    document = XML.replace("<collection", '<!DOCTYPE c [<!ENTITY e "x">]><collection')
    assert refusal(document.encode(encoding)).code == "xml-entities"


@pytest.mark.parametrize(
    "document",
    [
        json.dumps(OBJECTS),
        json.dumps(OBJECTS, indent=2, sort_keys=True),
        "\n\n".join(map(json.dumps, OBJECTS)),
        json.dumps([{"id": 7, **each} for each in OBJECTS]),
        json.dumps({"records": OBJECTS, "total": 3}),
    ],
    ids=["array", "indented", "lines", "extra-keys", "wrapped"],
)
def test_marc_in_json_is_read_in_each_of_its_shapes(document):
    reading = read(document.encode())
    assert (reading.records, reading.codes) == (BOOKS, [])


@pytest.mark.parametrize("line", ['{"leader": "', "oops", '{"fields": [1]}', '{"a": 1}'])
def test_a_broken_json_line_does_not_stop_the_others(line):
    reading = read("\n".join([json.dumps(OBJECTS[0]), line, json.dumps(OBJECTS[2])]).encode())
    assert reading.records == [BOOKS[0], BOOKS[2]]
    assert [each.raw.strip() for each in reading.rejected] == [line.encode()]


def test_a_subfield_code_of_several_letters_is_not_run_into_the_text():
    assert read(XML.replace('code="c"', 'code="note"', 1).encode()).codes == ["bad-code"]


def test_marcmaker_mnemonics_and_blanks_are_resolved():
    record = record_from_lines(
        [r"=008  a\\b", r"=245  \0$aMa{tilde}nana {dollar}5 {aacute}{E2}e {other}", "  y más"]
    )
    assert record.fields == [
        Field("008", "a  b"),
        Field("245", " 0\x1faMañana $5 áé {other} y más"),
    ]


def test_marcmaker_records_need_no_leader_or_no_blank_line():
    assert len(read(b"=245  10$aUno\n\n=245  10$aDos\n").records) == 2
    assert read(written("mrk", BOOKS).replace(b"\r\n\r\n", b"\n")).records == BOOKS


@pytest.mark.parametrize("record", BOOKS)
def test_a_single_record_goes_to_an_element_or_lines_and_back(record):
    assert record_from_element(record_to_element(record)) == record
    assert record_from_lines(record_to_lines(record)) == record

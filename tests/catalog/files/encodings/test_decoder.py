import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc import marc8_to_unicode
from pymarc.marc8_mapping import CODESETS

from catalog.files.encodings import marc8
from tests.catalog.files.samples import ISIS_BOOKS, isis_iso, iso, read, refusal, written

# fmt: off
ONE_ACCENT = [
    "José", "Bogotá", "Educación", "María", "Perú", "Muñoz", "pingüino", "ESPAÑA", "PERÚ",
    "EDUCACIÓN", "MÉXICO", "GARCÍA", "BOGOTÁ", "Álgebra", "Ética", "Última hora", "árbol", "café",
    "¿Quien es?", "¡Hola!", "2ª ed.", "Nº 5", "São Paulo", "français", "câmara", "Müller", "más",
]
# fmt: on


def title_record(title, coding):
    return iso([(b"245", b"10\x1fa" + title)], coding=coding)


@pytest.mark.parametrize("encoding", ["utf-8", "cp850", "cp1252"])
@pytest.mark.parametrize("text", ONE_ACCENT)
def test_one_accent_is_enough_to_tell_the_encoding(text, encoding):
    for data in (isis_iso(text.encode(encoding)), title_record(text.encode(encoding), b" ")):
        reading = read(data)
        assert reading.records[0].fields[0].text == text
        assert reading.source.encoding == encoding


@pytest.mark.parametrize(
    ("data", "coding", "text", "is_flagged"),
    [
        (b"Jos\xc3\xa9", b" ", "José", True),
        (b"Jos\xe2e", b"a", "José", True),
        (b"Jos\xc3\xa9", b"#", "José", True),
        (b"Jos\xe2e", b"#", "José", True),
        (b"Psicolog\xe2ia", b" ", "Psicología", False),
        (b"Psicologi\xcc\x81a", b"a", "Psicología", False),
        (b"T\xe5oky\xe5o", b" ", "Tōkyō", False),
        (b"Dvo\xe9r\xe2ak", b" ", "Dvořák", False),
        (b"\xa1\xe2od\xe2z", b" ", "Łódź", False),
        (b"\xc5Qui\xe2en?", b" ", "¿Quién?", False),
        (b"H\x1bb2\x1bsO", b" ", "H₂O", False),
        (b"It&#x2019;s", b" ", "It’s", False),
    ],
)
def test_marc_is_read_by_its_bytes_and_a_wrong_leader_is_flagged(data, coding, text, is_flagged):
    reading = read(title_record(data, coding))
    assert reading.records[0].text("245") == text
    assert reading.records[0].leader == "00000nam a2200000 a 4500"
    assert reading.codes == ["mislabelled-encoding"] * is_flagged


def test_cp437_is_told_from_cp850_by_its_own_signs():
    reading = read(isis_iso("Tensión ≥ 5 ≤ 9".encode("cp437")))
    assert (reading.source.encoding, reading.records[0].text("024")) == ("cp437", "Tensión ≥ 5 ≤ 9")


def test_records_and_fields_in_other_encodings_are_read_and_flagged():
    text = "Educación según José"
    dos, windows, utf8 = (text.encode(each) for each in ("cp850", "cp1252", "utf-8"))
    reading = read(isis_iso(dos, dos, dos) + isis_iso(windows) + isis_iso(dos, utf8, windows))
    assert {each.value for record in reading.records for each in record.fields} == {text}
    assert reading.source.encoding == "cp850"
    assert [len(each.problems) for each in reading.entries] == [0, 1, 2]


def test_a_stray_byte_in_utf8_does_not_garble_the_rest_of_its_field():
    reading = read(
        isis_iso("Educación según Jos".encode() + b"\xe9", "Perú".encode(), b"\xc3\x91u")
    )
    assert reading.records[0].text("024") == "Educación según José"


@pytest.mark.parametrize("text", ["Pingüino", "Война и мир"])
def test_a_stray_byte_does_not_make_a_utf8_record_pass_for_marc8(text):
    reading = read(title_record(text.encode() + b" caf\xe9", b" "))
    assert reading.records[0].text("245") == f"{text} café"
    assert "mixed-encodings" in reading.codes


def test_a_dos_file_that_an_editor_took_for_windows_text_is_restored():
    reading = read(written("isis-iso", ISIS_BOOKS, "cp850").decode("cp1252").encode())
    assert reading.records == ISIS_BOOKS
    assert "resaved" in reading.codes


def test_the_first_accent_may_come_late_in_the_file():
    reading = read(isis_iso(b"plain") * 6_000 + isis_iso("Perú".encode("cp850")))
    assert (reading.source.encoding, reading.codes) == ("cp850", [])


def test_a_chosen_encoding_is_obeyed_however_it_is_spelled():
    assert read(isis_iso(b"Jos\xe9"), encoding="IBM850").records[0].text("024") == "JosÚ"


@pytest.mark.parametrize("name", ["klingon", "hex", "rot13", "unicode_escape", "idna", "a\0"])
def test_an_unknown_encoding_is_refused(name):
    assert refusal(isis_iso(b"x"), encoding=name).code == "unknown-encoding"


def test_a_byte_with_no_meaning_is_reported_and_the_record_s_bytes_are_kept():
    data = title_record(b"a\xffb", b" ")
    (entry,) = read(data, encoding="marc-8").entries
    assert [each.code for each in entry.problems] == ["undecodable-bytes"]
    assert entry.raw == data


def test_nuls_go_and_an_accent_never_joins_a_subfield_code():
    record = read(title_record("\u0301x\0y".encode(), b"a")).records[0]
    assert record.fields[0].subfields == [("a", "\u0301xy")]


ANSEL = {byte: marks for byte, (_, marks) in CODESETS[0x45].items() if byte > 0xA0}
ACCENTS = [byte for byte in ANSEL if ANSEL[byte] and byte not in b"\xeb\xec\xfa\xfb"]
LETTERS = [*range(0x20, 0x7F), *(byte for byte in ANSEL if not ANSEL[byte])]


@given(
    st.lists(st.tuples(st.lists(st.sampled_from(ACCENTS), max_size=2), st.sampled_from(LETTERS)))
)
def test_marc8_agrees_with_pymarc(letters):
    data = b"".join(bytes([*accents, letter]) for accents, letter in letters)
    assert unicodedata.normalize("NFC", marc8.decode(data)) == marc8_to_unicode(data)


@pytest.mark.parametrize(
    "data", [b"\x1b(NMOSKWA\x1b(B 1", b"\x1b$1!0!!0#\x1b(B.", b"\x1b(Sabd\x1b(B", b"x\x1bp2\x1bs."]
)
def test_other_scripts_in_marc8_agree_with_pymarc(data):
    assert unicodedata.normalize("NFC", marc8.decode(data)) == marc8_to_unicode(data)

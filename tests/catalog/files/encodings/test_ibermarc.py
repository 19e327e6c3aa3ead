import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.files.encodings.ibermarc import decode, encode, is_ibermarc
from catalog.records.record import Record
from tests.catalog.formats.ibermarc.examples import BOOK, raw_from, record_from


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"Espa\xe4na", "España"),
        (b"\xe2Alvarez", "Álvarez"),
        (b"cig\xe8ue\xe4na", "cigüeña"),
        (b"Fran\xf0cais, p\xe1ere, h\xe3otel", "Français, père, hôtel"),
        (b"\xb9 5", "£ 5"),
        (b"\xf6a", "a\u0332"),
    ],
)
def test_accents_come_before_their_letter(data, text):
    assert decode(data) == text
    assert encode(text) == (data, [])
    assert encode(unicodedata.normalize("NFD", text)) == (data, [])


def test_a_stray_accent_stays_in_its_subfield():
    assert decode(b"\x1faa\xe2\x1fbe") == "\x1faa \u0301\x1fbe"


def test_what_the_set_lacks_is_approximated_and_named():
    assert encode("¿2ª «č» 中?") == (b'?2a "c" ??', ["¿", "ª", "«", "č", "»", "中"])


@given(st.text("aeinNcz áéñÑüçàô£ǘ$\x1f"))
def test_text_in_the_set_comes_back(text):
    data, lacking = encode(text)
    assert (decode(data), lacking) == (text, [])


@given(st.binary())
def test_any_bytes_decode_to_nfc(data):
    assert unicodedata.is_normalized("NFC", decode(data))
    assert not is_ibermarc(data)


@given(st.text())
def test_any_text_encodes_to_bytes_that_have_a_meaning(text):
    assert "\ufffd" not in decode(encode(text)[0])


def test_a_raw_record_is_told_from_marc_21():
    marc = record_from("100 1#$aGil, Ana", "245 10$aOlas", leader="00000nam  2200000 i 4500")
    assert is_ibermarc(raw_from(BOOK, lambda text: encode(text)[0]))
    assert not is_ibermarc(raw_from(marc, str.encode))
    assert not is_ibermarc(
        raw_from(Record(BOOK.fields, marc.leader.replace(" 22", "a22")), str.encode)
    )

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.registry import get_format
from catalog.records.problems import ProblemError
from catalog.records.record import Field, Record
from catalog.revising.editable_fields import Place, changeable_fields
from catalog.revising.fields import FieldEdit
from catalog.revising.replacing import Replacement
from tests.support.network import isis, marc

MARC, BIBES = get_format("marc21"), get_format("bibes")
TITLE = "245 10 $aEl sol /$cAna Solís."
SUBJECT = "650 #4 $aSol$xMitos$xRitos$2local"


@pytest.mark.parametrize(
    ("edit", "place", "expected"),
    [
        (FieldEdit(operation="add_field", text="Nota"), "500", [TITLE, "500 ## $aNota", SUBJECT]),
        (
            FieldEdit(operation="replace", text="Luna"),
            "245$a",
            ["245 10 $aLuna /$cAna Solís.", SUBJECT],
        ),
        (FieldEdit(operation="remove"), "650", [TITLE]),
        (FieldEdit(operation="remove", containing="luna"), "650", [TITLE, SUBJECT]),
        (
            FieldEdit(operation="remove", containing="RITOS"),
            "650$x",
            [TITLE, "650 #4 $aSol$xMitos$2local"],
        ),
        (
            FieldEdit(operation="add_subfield", text="Perú"),
            "650$z",
            [TITLE, "650 #4 $aSol$xMitos$xRitos$zPerú$2local"],
        ),
    ],
)
def test_an_edit_touches_only_its_place(edit, place, expected):
    assert edit.apply(MARC, marc(TITLE, SUBJECT), Place.parse(place)) == marc(*expected)


def test_a_descriptor_joins_those_packed_in_the_field():
    edit = FieldEdit(operation="add_field", text="GAS")
    assert edit.apply(get_format("cepal"), isis((76, "<SAL>")), Place("076")) == isis(
        (76, "<SAL> <GAS>")
    )


def test_a_field_that_cannot_repeat_is_not_added_twice():
    with pytest.raises(ProblemError, match="cannot be repeated"):
        FieldEdit(operation="add_field", text="Otro").apply(MARC, marc(TITLE), Place("245"))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, r"\1, \1 y \1ís"),
        ({"whole_words": True}, r"\1, \1 y Solís"),
        ({"match_case": True}, r"Sol, \1 y Solís"),
    ],
)
def test_find_and_replace_takes_both_texts_literally(options, expected):
    replacement = Replacement(find="sol", text=r"\1", **options)
    assert replacement.apply(BIBES, isis((18, "Sol, sol y Solís")), None) == isis((18, expected))


def test_replacing_everywhere_spares_codes_and_numbers():
    record = marc("001 84", "020 ## $a8437604947", "500 ## $a84")
    assert Replacement(find="84", text="85").apply(MARC, record, None) == marc(
        "001 84", "020 ## $a8437604947", "500 ## $a85"
    )


def test_copies_and_links_are_not_offered_as_fields():
    assert {"002", "066", "092"}.isdisjoint(each.tag for each in changeable_fields(BIBES))
    assert {"001", "008", "952"}.isdisjoint(each.tag for each in changeable_fields(MARC))


@given(*[st.text("ab ^\x1f\x1e", min_size=1, max_size=6)] * 3)
def test_replacing_never_makes_a_subfield(value, find, text):
    field = Field("018", value.replace("\x1f", ""))
    with suppress(ProblemError):
        for each in Replacement(find=find, text=text).apply(BIBES, Record([field]), None).fields:
            assert len(each.subfields) <= len(field.subfields)
            assert each.value.count("\x1f") == 0

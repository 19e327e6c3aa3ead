import json

import pytest

from catalog.formats.marc21 import FORMAT, privacy
from catalog.records.record import Field, Record
from tests.catalog.formats.marc21.records import marc
from tests.shared_data import shared_file

DEFINITION = FORMAT.definition


def test_every_code_list_is_used_and_every_used_list_exists():
    used = {
        element.codes
        for field in DEFINITION.fields.values()
        for element in (*field.subfields, *field.indicators, *field.positions)
    }
    assert used - {""} == set(DEFINITION.codes)


def test_the_definition_marks_as_private_what_is_hidden():
    for tag, field in DEFINITION.fields.items():
        assert field.private == FORMAT.is_private(tag)
        hidden = {each.code for each in field.subfields if each.private}
        assert hidden == set(privacy.PRIVATE_SUBFIELDS.get(tag, ())) & {
            each.code for each in field.subfields
        }
        assert hidden >= set(privacy.PRIVATE_SUBFIELDS.get(tag, ())) - {"9"}  # which nobody types


def test_indicator_values_are_those_of_the_standard():
    standard = json.loads(shared_file("marc21-schema/marc-schema.json").read_bytes())["fields"]
    for tag in standard.keys() & DEFINITION.fields.keys():
        for number, indicator in enumerate(DEFINITION.fields[tag].indicators, 1):
            allowed = (standard[tag].get(f"indicator{number}") or {}).get("codes", {})
            assert set(DEFINITION.codes.get(indicator.codes, ())) <= set(allowed), tag


@pytest.mark.parametrize("tag", [tag for tag, each in DEFINITION.fields.items() if each.subfields])
def test_a_fields_example_uses_its_own_subfields_and_breaks_no_rule(tag):
    defined = DEFINITION.fields[tag]
    record = marc(f"{tag} ##{defined.example}")
    assert all(defined.subfield(code) for code, _ in record.fields[0].subfields)
    assert [each for each in FORMAT.check(record) if each.code != "no-title"] == []


@pytest.mark.parametrize("code", DEFINITION.worksheets)
def test_a_worksheets_presets_are_valid_and_lead_back_to_it(code):
    worksheet = DEFINITION.worksheets[code]
    presets = dict(worksheet.presets)
    leader = presets.pop("LDR")
    record = Record([Field(*each) for each in presets.items()], leader)
    for field in record.fields:
        kind = FORMAT.fixed_field_kind(record, field)
        for position in DEFINITION.fields[field.tag].positions:
            if position.codes and not position.open_codes and kind in (position.kinds or [kind]):
                typed = field.value[position.start : position.start + position.length]
                assert typed and set(typed) <= set(DEFINITION.codes[position.codes]), position
    record.fields += marc("245 00$aTítulo", *["502 ##$aTesis"] * (code == "thesis")).fields
    assert FORMAT.check(record) == []
    assert FORMAT.worksheet_for(record) == ("book" if code == "quick" else code)
    assert set(worksheet.tags) <= set(DEFINITION.fields)

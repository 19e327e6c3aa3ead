import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.files.source import TableField
from catalog.formats.isis import FORMAT, ROLES, TagMapping, mapped_format, suggest_mapping
from catalog.records.card import make_card
from catalog.records.describe import describe
from catalog.records.problems import ProblemError
from catalog.records.record import Field, Record, tag_of


def record(*fields):
    return Record([Field(tag_of(tag), value) for tag, value in fields])


def format_with(**roles):
    mapping = TagMapping.from_json({"roles": {role: each.split() for role, each in roles.items()}})
    return mapped_format(mapping, "Libros")


def shown(form, kept):
    return describe(form.to_marc(form.public_part(kept)))


def test_a_mapped_record_makes_a_card():
    form = format_with(title="1", author="2^*", publisher="3^b", year="3^c", subject="4")
    book = record((1, "<El> túnel"), (2, "Sábato, Ernesto^x1"), (3, "^bSur^c1948"), (4, "<A><B>"))
    assert str(make_card(shown(form, book))).splitlines() == [
        "Sábato, Ernesto",
        "El túnel. -- Sur, 1948.",
        "1. A. 2. B. I. Título.",
    ]
    assert shown(form, book).filing_title == "túnel"


def test_a_part_takes_its_own_title_and_names_its_host():
    form = format_with(title="12 18", source="18 30 31", series="30 31")
    chapter = shown(form, record((12, "Capítulo"), (18, "Libro")))
    book = shown(form, record((18, "Libro"), (30, "Cuadernos"), (31, "4")))
    assert (chapter.title, chapter.source, chapter.material) == ("Capítulo", "Libro", "article")
    assert (book.title, book.source, book.series[0].statement) == ("Libro", "", "Cuadernos ; 4")


def test_unmapped_tags_and_subfields_are_private_but_reach_a_staff_export():
    form = format_with(title="1^a")
    book = record((1, "^aNada^zsecreto"), (9, "donante"))
    assert form.public_part(book) == record((1, "^aNada"))
    marc = form.to_marc(book).marc
    assert marc.texts("990", "a") == ["^zsecreto", "donante"]
    assert describe(form.to_marc(book)) == shown(form, book)
    assert FORMAT.public_part(book).fields == []


def test_a_record_without_a_title_is_flagged_and_still_shown():
    form = format_with(title="1")
    assert [problem.blocking for problem in form.check(record((2, "x")))] == [True]
    assert shown(form, record((2, "x"))).title == "[Sin título]"


def test_inventory_fields_become_copies_and_go_back_to_their_own_tags():
    form = format_with(title="1", inventory="7 8^n")
    fields = record((7, "00152^p10"), (8, "^n153^dAna")).fields
    copies = form.read_copies(Record(fields))
    assert [copy.inventory for copy in copies] == ["00152", "153"]
    assert all(map(form.is_copy_field, fields))
    assert form.write_copies(copies) == fields


def test_a_field_that_also_holds_the_call_number_stays_and_is_not_written_twice():
    form = format_with(call_number="3^a", inventory="3^t 7")
    book = record((3, "^a863^t152"))
    assert not form.is_copy_field(book.fields[0])
    assert [copy.inventory for copy in form.read_copies(book)] == ["152"]
    assert form.write_copies(form.read_copies(book)) == []


def test_the_worksheet_has_every_field_under_its_name():
    table = [TableField("001", "Operador"), TableField("002", "Título"), TableField("003", "Autor")]
    definition = mapped_format(suggest_mapping([], table), "Libros").definition
    sections = definition.worksheets["base"].sections
    assert [section.tags for section in sections] == [("002", "003"), ("001",)]
    assert (definition.fields["001"].label, definition.fields["001"].private) == ("Operador", True)
    assert definition.fields["003"].completes == "author"


@pytest.mark.parametrize("roles", [{"titel": ["1"]}, {"title": ["uno"]}])
def test_a_faulty_mapping_is_refused(roles):
    with pytest.raises(ProblemError, match=r"titel|uno"):
        TagMapping.from_json({"roles": roles})


records = st.lists(st.tuples(st.integers(1, 3), st.text("<>=^ab/;, 1É\x1f", max_size=12)))
picks = st.lists(st.sampled_from(["1", "2^a", "2^*^b", "3"])).map(" ".join)


@given(records, st.dictionaries(st.sampled_from(list(ROLES)), picks))
def test_any_record_under_any_mapping_gets_a_title(fields, roles):
    kept = record(*fields)
    for form in (format_with(**roles), mapped_format(suggest_mapping([kept], []), "Libros")):
        assert TagMapping.from_json(json.loads(json.dumps(form.mapping.to_json()))) == form.mapping
        form.check(kept)
        form.write_copies(form.read_copies(kept))
        assert form.worksheet_for(kept) == "base"
        assert form.to_marc(form.public_part(kept)).marc.text("245", "a")

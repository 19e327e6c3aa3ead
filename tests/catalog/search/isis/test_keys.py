import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.registry import all_formats, get_format
from catalog.records.record import Field, Record
from catalog.search.isis.keys import IndexedField, indexed_fields, keys_by_field, placed_keys
from catalog.search.isis.spelling import as_key
from tests.support.network import isis, marc

TAGS = st.sampled_from(["009", "015", "016", "017", "018", "061", "068", "076", "100", "245"])
PIECES = st.sampled_from([*'ab Ññß…<>=/[",.\t\1\3Ωж', "^a", "^r", "\x1fa", "\x1fe", "c++"])


def keys(code, record):
    return {key for _, found in keys_by_field(get_format(code), record) for key in found}


def test_bibes_indexes_corporate_authors_word_by_word():
    record = isis((18, "Memoria"), (17, "Argentina. Dirección de Presupuesto"))
    assert keys("bibes", record) == {"MEMORIA", "ARGENTINA", "DIRECCION", "DE", "PRESUPUESTO"}


def test_bibes_indexes_only_the_bracketed_terms_of_a_note():
    record = isis((68, "Premio <Casa de las Américas> y <Nobel>"))
    assert keys("bibes", record) == {"CASA DE LAS AMERICAS", "NOBEL"}


def test_bibes_indexes_nothing_of_another_edition():
    assert keys("bibes", isis((18, "Rayuela"), (38, "Alfaguara"), (66, "1"), (100, "7"))) == set()


def test_filing_marks_and_unindexed_subfields_leave_no_trace():
    found = keys("bibes", isis((18, "<Los> <20=veinte> años^rpor Ana"), (16, "Soldi, Raúl^fil")))
    assert found == {"LOS 20 ANOS", "LOS", "20", "ANOS", "SOLDI, RAUL"}


def test_keys_are_not_cut_at_thirty_characters():
    topic = "Formación docente continua en escuelas rurales"
    assert keys("bibes", isis((76, topic))) == {"FORMACION DOCENTE CONTINUA EN ESCUELAS RURALES"}


def test_marc_has_the_same_keys_whether_or_not_it_is_kept_in_isis():
    expected = {"PAZ, OCTAVIO", "PAZ", "OCTAVIO"}
    assert keys("marc21", marc("100 1# $aPaz, Octavio,$eautor.")) == expected
    assert keys("catalis", isis((100, "1#^aPaz, Octavio,^eautor."))) == expected


def test_the_numbers_and_addresses_of_authorities_are_no_keys():
    linked = marc("100 1# $aPaz, Octavio$1https://example.org/entity/Q46739$9812")
    assert keys("marc21", linked) == {"PAZ, OCTAVIO", "PAZ", "OCTAVIO"}


@pytest.mark.parametrize(
    ("technique", "expected"),
    [
        ("whole", [("UN /DOS, TRES CUATRO", 0, 3)]),
        ("subfields", [("UN /DOS", 0, 1), ("TRES CUATRO", 2, 3)]),
        ("brackets", [("TRES CUATRO", 2, 3)]),
        ("slashes", [("DOS", 1, 1)]),
        ("words", [("UN", 0, 0), ("DOS", 1, 1), ("TRES", 2, 2), ("CUATRO", 3, 3)]),
    ],
)
def test_each_technique_places_its_keys_by_word(technique, expected):
    field = IndexedField("001", [technique], "\3UN /DOS/\3<TRES CUATRO>")
    assert list(placed_keys(field)) == expected


@given(
    st.sampled_from(all_formats()),
    st.lists(st.builds(Field, TAGS, st.lists(PIECES).map("".join)), max_size=5).map(Record),
)
def test_the_index_and_the_check_of_places_see_the_same_keys_and_all_can_be_typed(format_, record):
    indexed = {(tag, key) for tag, found in keys_by_field(format_, record) for key in found}
    fields = indexed_fields(format_, record)
    assert indexed == {(field.tag, key) for field in fields for key, _, _ in placed_keys(field)}
    assert all(key and as_key(key) == key for _, key in indexed)

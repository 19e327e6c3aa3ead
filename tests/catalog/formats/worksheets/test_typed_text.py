import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.registry import get_format
from catalog.formats.worksheets.typed_text import read_text, split_repeats, write_text
from catalog.records.problems import ProblemError
from catalog.records.record import Field, Record

BIBES, DOCPAL, MARC21 = map(get_format, ("bibes", "docpal", "marc21"))
_PIECES = [*"a1 %#$^\\_={}\n\r\t\x1f\x1e\x85\u2028\xa0ñ", "{dollar}", "{U+0041}", "://", "10\x1fa"]
_values = st.lists(st.sampled_from(_PIECES), max_size=8).map("".join)
_tags = st.sampled_from(["001", "008", "016", "018", "245", "3005", "CAT", "0 1", "18", ""])
_fields = st.lists(st.builds(Field, _tags, _values), max_size=6)


@given(st.sampled_from([BIBES, DOCPAL, MARC21]), _fields)
def test_reading_what_was_written_gives_the_same_record(format_, fields):
    record = Record(fields, "00000nam a2200000 a 4500" if format_ is MARC21 else "")
    assert read_text(format_, write_text(format_, record)) == record


@given(st.sampled_from([BIBES, MARC21]), st.text())
def test_any_text_is_read_or_refused_with_its_line(format_, text):
    try:
        assert isinstance(read_text(format_, f"245 {text}"), Record)
    except ProblemError as error:
        assert error.problem.params["line"] >= 1


@pytest.mark.parametrize(
    "line",
    [
        "245 10 $aRayuela /$cJulio",
        "245 10$aRayuela /$cJulio",
        "=245  10$aRayuela /$cJulio",
        "245 1 0 $a Rayuela / $c Julio",
        "245 10 ‡a Rayuela / ‡c Julio",
        "24510 $aRayuela /$cJulio",
    ],
)
def test_marc_is_read_as_other_programs_show_it(line):
    assert read_text(MARC21, line).fields == [Field("245", "10\x1faRayuela /\x1fcJulio")]


@pytest.mark.parametrize("line", ["650 #4 $aX", "650  4 $aX", "=650  \\4$aX", "650 _4 $aX"])
def test_a_blank_indicator_may_be_typed_in_several_ways(line):
    assert read_text(MARC21, line).fields == [Field("650", " 4\x1faX")]


def test_a_first_subfield_without_its_code_is_a():
    assert read_text(MARC21, "245 10 Rayuela /$cJulio\n500 Cuesta $25").fields == [
        Field("245", "10\x1faRayuela /\x1fcJulio"),
        Field("500", "  \x1faCuesta $25"),
    ]


@pytest.mark.parametrize("tag", ["16 ", "016 ", "16: ", "v16 ", "!v016!"])
def test_isis_repeats_are_split(tag):
    fields = read_text(BIBES, f"{tag}Soldi, Raúl^fil%Testa, Natalia").fields
    assert fields == [Field("016", "Soldi, Raúl^fil"), Field("016", "Testa, Natalia")]


@pytest.mark.parametrize(
    ("typed", "repeats"),
    [
        ("El 50% de los casos", ["El 50% de los casos"]),
        ("00540%00541", ["00540", "00541"]),
        ("a%%b % c", ["a%b", "c"]),
        ("http://example.org/a%20b", ["http://example.org/a%20b"]),
    ],
)
def test_a_separator_may_be_plain_text(typed, repeats):
    assert split_repeats(typed, "%") == repeats


def test_docpal_has_its_own_separator_and_an_unrepeatable_field_has_none():
    assert read_text(DOCPAL, "#04 Cortés, F.#Flisfisch, A.").texts("004") == [
        "Cortés, F.",
        "Flisfisch, A.",
    ]
    assert read_text(BIBES, "20 a%b").texts("020") == ["a%b"]

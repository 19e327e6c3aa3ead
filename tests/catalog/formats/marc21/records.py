"""Records for these tests: typed as in a manual, read from real files, or arbitrary."""

from hypothesis import strategies as st

from catalog.importing.opening import open_source
from catalog.records.record import DELIMITER, Field, Record
from tests.shared_data import shared_file

BOOK = "00000nam a2200000 a 4500"


def marc(*lines, leader=BOOK):
    """Each line is like `245 1#$aTitle`."""
    values = (line[4:6].replace("#", " ") + line[6:].replace("$", DELIMITER) for line in lines)
    return Record(
        [Field(line[:3], value) for line, value in zip(lines, values, strict=True)], leader
    )


def isis(*lines):
    return Record([Field(*line.split(" ", 1)) for line in lines])


def lines_of(fields):
    return [f"{field.tag} {field.value.replace(DELIMITER, '$')}" for field in fields]


def real_records(name):
    with open_source(shared_file(name)) as source:
        return [entry.record for entry in source.entries() if entry.record]


_TAGS = "001 005 006 008 010 020 040 100 245 561 650 773 852 856 859 880"
_TAGS += " 900 906 942 945 949 952 3006 3008"
_VALUES = st.text(st.sampled_from("^^\x1f\x1f##  01469-()aacipwxİß\n"), max_size=16)
arbitrary_fields = st.lists(st.builds(Field, st.sampled_from(_TAGS.split()), _VALUES), max_size=8)

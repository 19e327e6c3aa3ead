from contextlib import closing

from hypothesis import given
from hypothesis import strategies as st

from catalog.files.source import Entry
from catalog.importing.parsed_entries import ParsedEntries
from catalog.records.problems import Problem
from catalog.records.record import Field, Record

TEXT = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=8)
RECORDS = st.builds(
    Record, st.lists(st.builds(Field, TEXT, TEXT), max_size=4), TEXT, st.none() | st.integers()
)
ENTRIES = st.builds(
    Entry,
    st.integers(),
    st.integers(),
    st.none() | RECORDS,
    st.lists(st.builds(Problem, TEXT, TEXT, st.dictionaries(TEXT, TEXT, max_size=1)), max_size=2),
    st.binary(max_size=8),
    st.floats(0, 1),
)


@given(st.lists(st.lists(ENTRIES, max_size=3), max_size=3))
def test_entries_come_back_as_they_were_added(batches):
    with closing(ParsedEntries()) as parsed:
        for batch in batches:
            parsed.add(batch)

        assert list(parsed) == [entry for batch in batches for entry in batch]

"""Checks that CEPAL and BIBES share: odd records, and the definition's own examples."""

from hypothesis import strategies as st

from catalog.formats.worksheets.validation import check_against_definition
from catalog.records.describe import describe
from catalog.records.links import Linked
from catalog.records.record import Field, Record

_PIECES = "^a ^b ^f ^n ^p ^r < > = -- - : ; , / . s as am IN 1 00152 19960909 ed p cm El ² \x1f"


def odd_records(format_):
    pieces = st.sampled_from([*_PIECES.split(" "), " "]) | st.text(max_size=3)
    values = st.lists(pieces, max_size=7).map("".join)
    fields = st.builds(Field, st.sampled_from([*format_.definition.fields, "518"]), values)
    return st.builds(Record, st.lists(fields, max_size=25), mfn=st.none() | st.integers(1, 3))


def exercise(format_, record, other):
    """Call every method, and return the MARC record."""
    links = format_.links(record)
    for link in links:
        assert format_.is_plausible_link(record, link, other) in (True, False)
    assert 0 <= format_.likelihood([record, other], []) <= 1
    assert format_.worksheet_for(record) in format_.definition.worksheets
    assert all(map(str, format_.check(record)))
    assert all(field.value for field in format_.write_copies(format_.read_copies(record)))
    for field in record.fields:
        format_.techniques(record, field)
    crosswalked = format_.to_marc(record, [Linked(link, other) for link in links])
    describe(crosswalked)
    assert len(crosswalked.marc.value("008")) == 40
    return crosswalked.marc


def faulty_examples(format_):
    definition = format_.definition
    examples = Record([Field(tag, each.example) for tag, each in definition.fields.items()])
    return check_against_definition(examples, definition, {})

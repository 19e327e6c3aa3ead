from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.worksheets.merging import merge
from catalog.records.record import Field, Record

TAGS = ("015", "018", "080")
_records = st.builds(
    Record,
    st.lists(st.builds(Field, st.sampled_from(TAGS), st.sampled_from("ab")), max_size=4),
    st.sampled_from(["", "leader"]),
)


@given(_records, _records, _records)
def test_each_tag_is_mine_if_i_changed_it_and_otherwise_theirs(base, mine, theirs):
    merged, differences = merge(base, mine, theirs)
    for tag in TAGS:
        winner = theirs if mine.all(tag) == base.all(tag) else mine
        assert merged.all(tag) == winner.all(tag)
        is_reported = tag in [each.tag for each in differences]
        assert is_reported == (theirs.all(tag) not in (base.all(tag), mine.all(tag)))
    assert merged.leader == (theirs if mine.leader == base.leader else mine).leader

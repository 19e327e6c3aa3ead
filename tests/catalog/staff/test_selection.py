import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.records.problems import ProblemError
from catalog.staff.selection import MOST_TICKED, selection_from, ticked_ids, ticked_parameters
from tests.catalog.staff.records.screens import books


@given(st.sets(st.integers(1, 2**40), max_size=60))
def test_ticked_records_survive_the_trip_through_an_address(ids):
    assert ticked_ids(ticked_parameters(sorted(ids)).getlist("record")) == sorted(ids)


def test_the_most_ticks_allowed_fit_in_an_address_even_when_far_apart():
    ids = list(range(1, 10_000_000, 10_000_000 // MOST_TICKED))
    assert len(ticked_parameters(ids).urlencode()) < 6000
    with pytest.raises(ProblemError, match="At most"):
        ticked_parameters([0, *ids])


def test_ticks_that_are_nonsense_or_another_librarys_choose_nothing(rf, network):
    [own], [foreign] = books(network.school, "Rayuela"), books(network.distant, "Ficciones")

    def chosen(*ticked):
        return selection_from(rf.get("/", {"record": ticked}), network.school).record_ids()

    assert chosen(own.pk, foreign.pk) == [own.pk]
    assert chosen("²", "9" * 5000, "x.", foreign.pk) == []

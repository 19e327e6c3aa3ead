from django.test import RequestFactory
from hypothesis import given
from hypothesis import strategies as st

from catalog.search.facets.definitions import FACETS, Filter
from opac.search.state import FIELDS, SearchState

NAMES = [*FACETS, *FIELDS, "not_author", "q", "mode", "sort", "page", "year_from", "year_to"]
VALUES = st.one_of(st.text(max_size=12), st.sampled_from(["isis", "title", "0", "7", "1987"]))


def state_at(url, params=None):
    return SearchState.from_request(RequestFactory().get(url, params))


@given(st.dictionaries(st.sampled_from(NAMES), st.lists(VALUES, max_size=2), max_size=6))
def test_the_address_of_a_state_gives_that_state_again(params):
    state = state_at("/search", params)
    again = state_at(state.url())
    assert again.changed(filters=()) == state.changed(filters=())
    assert (again.page, set(again.filters)) == (state.page, set(state.filters))


def test_leaving_out_a_chosen_value_replaces_it_and_returns_to_the_first_page():
    state = state_at("/search?q=mar&author=Verne&page=3")
    changed = state.with_filter(Filter("author", "Verne", excluded=True))
    assert changed.url() == "/search?q=mar&not_author=Verne"

"""What narrows a search, each part with the link that removes it."""

from typing import NamedTuple

from django.utils.translation import gettext

from catalog.models.directory import directory
from catalog.search.facets.definitions import FACETS, PLACE_FACETS, code_label
from opac.search.state import FIELDS, SearchState


class Chip(NamedTuple):
    kind: str
    label: str
    remove_url: str
    excluded: bool = False


def chips_of(state: SearchState) -> list[Chip]:
    chips = [
        Chip(gettext(FIELDS[name]), typed, state.without_field(name).url())
        for name, typed in state.fields
    ]
    if state.expert:
        chips.append(Chip(gettext("Mode"), gettext("expert"), state.changed(expert=False).url()))
    for each in state.filters:
        if each.facet in PLACE_FACETS:
            label = str(directory().named(each.value) or each.value)
        else:
            label = code_label(each.facet, each.value)
        url = state.without_filter(each).url()
        chips.append(Chip(gettext(FACETS[each.facet]), label, url, each.excluded))
    if state.has_years:
        chips.append(Chip(gettext("Year"), _years(state), state.without_years().url()))
    return chips


def _years(state: SearchState) -> str:
    first, last = state.year_from, state.year_to
    if not last:
        return gettext("from %(year)s") % {"year": first}
    if not first:
        return gettext("up to %(year)s") % {"year": last}
    return str(first) if first == last else f"{first}–{last}"

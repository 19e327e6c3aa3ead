"""Authors, titles, subjects and series in alphabetical order."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from tantivy import Order, Query

from catalog.models import Organisation
from catalog.search.compiler import narrowed
from catalog.search.facets import heading_label
from catalog.search.follower import current_snapshot
from catalog.search.hits import load_hits
from catalog.search.references import Signpost, signposts
from catalog.search.schema import facet_field, schema_of
from catalog.search.store import Snapshot
from catalog.search.terms import SORTS_LAST, heading_key, title_sort_term
from catalog.search.titles import held_in

_INITIALS = "0123456789abcdefghijklmnñopqrstuvwxyz"
_TITLE_KEY = re.compile(r"=[\w!~+#]{1,200}")


@dataclass(frozen=True, slots=True)
class BrowseEntry:
    label: str
    key: str  # as `start`, it begins a page with this entry, or ends one just before it
    count: int
    see: Sequence[str] = ()
    see_also: Sequence[str] = ()
    title_id: int | None = None  # for a title that only one edition has


@dataclass(frozen=True, slots=True)
class BrowsePage:
    entries: list[BrowseEntry]
    has_previous: bool
    has_next: bool
    next_key: str = ""  # the `start` of the following page


def browse(
    kind: str,
    start: str,
    within: Organisation | None = None,
    limit: int = 50,
    backwards: bool = False,
) -> BrowsePage:
    """The entries from `start` on or, `backwards`, those just before it."""
    walk = _titles if kind == "title" else _headings
    snapshot = current_snapshot()
    before = walk(snapshot, kind, start, within, limit + 1 if backwards else 1, True)
    after = walk(snapshot, kind, start, within, 1 if backwards else limit + 1, False)
    if backwards:
        entries, has_previous, following = before[:limit][::-1], len(before) > limit, after
    else:
        entries, has_previous, following = after[:limit], bool(before), after[limit:]
    return BrowsePage(entries, has_previous, bool(following), following[0].key if following else "")


def _headings(
    snapshot: Snapshot, facet: str, start: str, within: Organisation | None, limit: int, back: bool
) -> list[BrowseEntry]:
    def walk() -> Iterator[tuple[str, int]]:
        place = _filed(heading_key(start))
        initials = sorted({*_INITIALS, *heading_key(start)[:1]}, key=_filed, reverse=back)
        first = _filed(heading_key(start)[:1])
        for initial in initials:
            if _filed(initial) <= first if back else _filed(initial) >= first:
                terms = _terms_under(snapshot, facet, initial, within)
                at = bisect_left(terms, place, key=lambda term: _filed(term[0]))
                yield from reversed(terms[:at]) if back else terms[at:]

    counts = dict(islice(walk(), limit))
    end = next(reversed(counts)) if len(counts) == limit else None
    posts = signposts(snapshot, facet, within, start, end, back)
    entries = []
    for key in sorted({*counts, *posts}, key=_filed, reverse=back)[:limit]:
        post = posts.get(key, Signpost(""))
        label = heading_label(snapshot, facet, key) if key in counts else post.label
        entries.append(BrowseEntry(label, key, counts.get(key, 0), (*post.see,), (*post.see_also,)))
    return entries


def _terms_under(
    snapshot: Snapshot, facet: str, initial: str, within: Organisation | None
) -> list[tuple[str, int]]:
    def read() -> list[tuple[str, int]]:
        # Without a filter the counts would include documents that have been replaced.
        scope = next(iter(held_in(within)), Query.all_query())
        terms = snapshot.searchers["titles"].terms_with_prefix(facet_field(facet), initial, scope)
        return sorted((term for term in terms if term[1]), key=lambda term: _filed(term[0]))

    return snapshot.remembered(("initial", facet, initial, within and within.pk), read)


def _filed(key: str) -> str:
    return key.replace("ñ", "n~")


def _titles(
    snapshot: Snapshot, _: str, start: str, within: Organisation | None, limit: int, back: bool
) -> list[BrowseEntry]:
    """Editions of one title make one entry. A key that came from an entry starts with `=`."""
    searcher = snapshot.searchers["titles"]
    is_key = _TITLE_KEY.fullmatch(start)
    place = (start[1:] if is_key else title_sort_term(start)) or "!"
    editions: dict[str, list[int]] = {}
    opening = "["
    while len(editions) < limit:
        low, high = ("[!", place) if back else (opening + place, SORTS_LAST)
        # Only the query parser makes ranges of text.
        span = snapshot.indexes["titles"].parse_query(f"sort_title:{low} TO {high}}}")
        order = Order.Desc if back else Order.Asc
        query = narrowed(span, held_in(within))
        hits = searcher.search(query, 4 * limit, False, "sort_title", order=order).hits
        ids = searcher.fast_field_values("id", [address for _, address in hits])
        for (place, _address), id_ in zip(hits, ids, strict=True):
            editions.setdefault(place, []).append(int(id_ or 0))
        if len(hits) < 4 * limit:
            break
        opening = "{"
    chosen = dict(islice(editions.items(), limit))
    shown = {hit.title_id: hit for hit in load_hits([ids[0] for ids in chosen.values()], within)}
    counts = {
        # The last group may have been cut short.
        key: _editions_filed_at(snapshot, key, within) if len(ids) > 1 or key == place else 1
        for key, ids in chosen.items()
    }
    return [
        BrowseEntry(
            shown[ids[0]].description.title,
            f"={key}",
            counts[key],
            title_id=ids[0] if counts[key] == 1 else None,
        )
        for key, ids in chosen.items()
        if ids[0] in shown
    ]


def _editions_filed_at(snapshot: Snapshot, key: str, within: Organisation | None) -> int:
    same = Query.term_query(schema_of("titles"), "sort_title", key, "basic")
    return int(snapshot.searchers["titles"].search(narrowed(same, held_in(within)), 1).count)  # type: ignore[attr-defined]

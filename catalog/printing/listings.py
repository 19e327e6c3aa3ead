"""The four sorted listings of the BIBES manual: what goes in them, and in what order."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.models import CatalogRecord, Organisation
from catalog.printing.entries import Held, Work, completed, load_works
from catalog.printing.filing import Key, author_order, subject_key, title_order
from catalog.printing.progress import Progress
from catalog.records.card import AREA, card_body, make_card, name_heading
from catalog.records.copy import inventory_key
from catalog.records.description import Description, joined
from catalog.records.text import sort_key

LISTINGS = {
    "byaut": gettext_lazy("Listing by author"),
    "bytit": gettext_lazy("Listing by title"),
    "bymat": gettext_lazy("Listing by subject"),
    "byinv": gettext_lazy("Listing by inventory number"),
}


class Entry(NamedTuple):
    mark: str  # its running number, or the inventory number
    lead: str  # what it files under
    paragraphs: list[str]
    places: list[str]  # where to find it


class Section(NamedTuple):
    heading: str
    entries: list[Entry]


@dataclass(slots=True)
class Listing:
    sections: list[Section]
    topics: list[str] = field(default_factory=list)  # the lines of the index


@dataclass(slots=True)
class _Listed:
    """One library's work or, in a union listing, every library's record of one title."""

    work: Work
    places: list[str]
    subjects: list[str]
    topics: list[str]
    first_mark: int = 0


def make_listing(
    kind: str, organisation: Organisation, ids: list[int], topic_index: bool, progress: Progress
) -> Listing:
    works = load_works(ids, progress, with_topics=kind == "bymat")
    names = dict(organisation.libraries().values_list("id", "name"))
    if kind == "byinv":
        return Listing(_by_inventory(works, {} if organisation.is_library else names))
    listed = list(map(_own, works)) if organisation.is_library else _united(works, names)
    order = title_order if kind == "bytit" else author_order
    listed.sort(key=lambda each: order(each.work.description))
    groups = _by_subject(listed) if kind == "bymat" else [("", listed)]
    marks = count(1)
    sections = [
        Section(heading, [_entry(each, next(marks), kind == "bytit") for each in members])
        for heading, members in groups
        if members
    ]
    return Listing(sections, _topic_index(listed) if topic_index and kind == "bymat" else [])


def _own(work: Work) -> _Listed:
    place = joined(
        " · ",
        _call_number(work.call_numbers),
        work.inventory and _("Inventory: %(numbers)s.") % {"numbers": work.inventory},
        _("Withdrawn") if work.is_withdrawn else "",
    )
    return _Listed(work, [place] if place else [], work.description.subjects, work.topics)


def _united(works: list[Work], names: Mapping[int, str]) -> list[_Listed]:
    titles = defaultdict(list)
    for work in sorted(works, key=lambda each: sort_key(names[each.library_id])):
        if not work.is_withdrawn:
            titles[work.title_id].append(work)
    listed = [each.record_id for members in titles.values() for each in members]
    best = CatalogRecord.objects.filter(id__any=listed).best_of_each_title()
    best_ids = dict(best.values_list("title", "id"))
    return [_union_entry(members, best_ids.get(id_), names) for id_, members in titles.items()]


def _union_entry(members: list[Work], best_id: int | None, names: Mapping[int, str]) -> _Listed:
    richest = next((each for each in members if each.record_id == best_id), members[0])
    places = (
        joined(": ", names[each.library_id], _held_at(each.call_numbers, each.description))
        for each in members
    )
    # A serial's holdings are one library's, so they go beside its name.
    editions = {card_body(one): one for each in members for one in each.other_editions}
    shared = replace(
        richest,
        description=replace(richest.description, holdings=[]),
        other_editions=list(editions.values()),
    )
    return _Listed(
        shared,
        list(dict.fromkeys(places)),
        [subject for each in members for subject in each.description.subjects],
        [topic for each in members for topic in each.topics],
    )


def _held_at(call_numbers: str, description: Description) -> str:
    return joined(" · ", call_numbers, " ; ".join(description.holdings))


def _by_subject(listed: list[_Listed]) -> list[tuple[str, list[_Listed]]]:
    groups = _grouped((each, each.subjects) for each in listed)
    return [*groups, (_("No subject heading"), [each for each in listed if not each.subjects])]


def _topic_index(listed: list[_Listed]) -> list[str]:
    return [
        f"{topic}: {', '.join(map(str, sorted(each.first_mark for each in members)))}"
        for topic, members in _grouped((each, each.topics) for each in listed)
    ]


def _grouped(pairs: Iterable[tuple[_Listed, list[str]]]) -> list[tuple[str, list[_Listed]]]:
    """Headings that differ only in capitals, accents or punctuation are one."""
    groups: dict[Key, tuple[str, list[_Listed]]] = {}
    for listed, headings in pairs:
        for key, heading in {subject_key(each): each for each in headings}.items():
            groups.setdefault(key, (heading, []))[1].append(listed)
    return [groups[key] for key in sorted(groups)]


def _entry(listed: _Listed, mark: int, by_title: bool) -> Entry:
    listed.first_mark = listed.first_mark or mark
    description = listed.work.description
    card = make_card(description, listed.work.other_editions)
    lead, body = _lead_and_body(description, by_title)
    paragraphs = [joined(AREA, body, card.physical), joined(AREA, *card.notes)]
    if card.other_editions:
        paragraphs.append(f"{_('Other editions')}: {' | '.join(card.other_editions)}")
    return Entry(str(mark), lead, list(filter(None, paragraphs)), listed.places)


def _lead_and_body(description: Description, by_title: bool = False) -> tuple[str, str]:
    author = name_heading(description.main_author) if description.main_author else ""
    if author and not by_title:
        return author, card_body(description)
    untitled = replace(description, title_proper="", subtitle="", part="")
    if author and sort_key(author.partition(",")[0]) not in sort_key(description.responsibility):
        untitled.responsibility = joined(" ; ", author, description.responsibility)
    return description.title or _("(No title)"), card_body(untitled)


def _by_inventory(works: list[Work], names: Mapping[int, str]) -> list[Section]:
    """An entry a copy. Each library numbers its own, so with `names` each has its sections."""
    libraries = defaultdict(list)
    for work in sorted(works, key=lambda each: author_order(each.description)):
        for copy in work.copies or [Held("", "", work.call_number, is_withdrawn=False)]:
            libraries[work.library_id].append(_copy_entry(work, copy))
    sections = []
    for library in sorted(libraries, key=lambda each: sort_key(names.get(each, ""))):
        name, entries = names.get(library, ""), libraries[library]
        numbered = sorted((each for each in entries if each.mark), key=_inventory_order)
        unnumbered = [each for each in entries if not each.mark]
        sections += [
            Section(name, numbered),
            Section(joined(": ", name, _("No inventory number")), unnumbered),
        ]
    return [each for each in sections if each.entries]


def _inventory_order(entry: Entry) -> str:
    return inventory_key(entry.mark)


def _copy_entry(work: Work, copy: Held) -> Entry:
    description = completed(copy.edition, work.description) if copy.edition else work.description
    lead, body = _lead_and_body(description)
    status = _("Withdrawn") if copy.is_withdrawn else ""
    place = joined(" · ", _call_number(copy.call_number), copy.volume, status)
    source = description.source and _("In: %(source)s") % {"source": description.source}
    return Entry(copy.inventory, lead, list(filter(None, (body, source))), [place] if place else [])


def _call_number(text: str) -> str:
    return text and f"{_('Call number')}: {text}"

"""What must hold between tables, and how to mend it where one side is derived from the other."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import orjson
from django.db.models import F, Model, OuterRef, Q, QuerySet, Subquery

from catalog.matching.editions.keys import candidate_keys
from catalog.matching.editions.profile import Profile
from catalog.models import CatalogRecord, Item, RecordLink, Revision, Title, TitleKey
from catalog.models.formats import Formats
from catalog.models.sql import json_text
from catalog.records.copy import inventory_key
from catalog.records.problems import gettext_noop
from catalog.storage.derivation import links_of
from catalog.storage.grouping import Grouper
from catalog.storage.items import replace_items
from catalog.storage.linking import replace_links, resolve_links
from catalog.storage.refreshing import derived_columns
from catalog.storage.writer import Writer

BATCH = 500


@dataclass(frozen=True, slots=True)
class Check:
    code: str
    message: str
    find: Callable[[], Iterable[int]]
    mend: Callable[[Writer, list[int]], None] | None


def id_batches(model: type[Model]) -> Iterator[list[int]]:
    ids, last = model._default_manager.order_by("pk").values_list("pk", flat=True), 0
    while batch := list(ids.filter(pk__gt=last)[:BATCH]):
        yield batch
        last = batch[-1]


def _records(ids: list[int]) -> QuerySet[CatalogRecord]:
    return CatalogRecord.objects.filter(id__in=ids)


def _reindex(writer: Writer, record_ids: list[int]) -> None:
    writer.reindex(dict(_records(record_ids).values_list("id", "title")))


def _with_wrong_items() -> Iterator[int]:
    for ids in id_batches(Item):
        columns = ("record", "library", "record__library", "inventory", "inventory_key")
        items = Item.objects.filter(id__in=ids).values_list(*columns)
        for record, library, records_library, number, key in items:
            if library != records_library or key != inventory_key(number):
                yield record


def _mend_items(writer: Writer, ids: list[int]) -> None:
    replace_items({row: row.copies() for row in _records(ids)})
    _reindex(writer, ids)


def _misdirected_links() -> QuerySet[RecordLink]:
    return RecordLink.objects.filter(
        ~Q(library_id=F("source__library"))
        | Q(target__isnull=False) & ~Q(target__library=F("source__library"))
        | Q(target=F("source"))
    )


def _with_wrong_links() -> Iterator[int]:
    yield from _misdirected_links().values_list("source", flat=True)
    formats = Formats()
    for ids in id_batches(CatalogRecord):
        rows = CatalogRecord.objects.live().filter(id__in=ids).defer("described", "profile")
        for row in rows.prefetch_related("links"):
            written = links_of(row.cataloguing_format(formats), row.content)
            stored = sorted((link.kind, link.key) for link in row.links.all())
            if stored != sorted((link.kind.value, link.key) for link in written):
                yield row.pk


def _mend_links(writer: Writer, ids: list[int]) -> None:
    _misdirected_links().filter(source__in=ids).update(target=None)
    links = {
        row: links_of(row.cataloguing_format(writer.formats), row.content) for row in _records(ids)
    }
    replace_links(links, mfns_are_positions=False)
    writer.refresh({*ids, *resolve_links(ids, writer.formats)})


def _wrongly_described() -> Iterator[int]:
    formats = Formats()
    for ids in id_batches(CatalogRecord):
        for row, columns in derived_columns(ids, formats):
            del columns["rule_problems"]  # some rules depend on today's date
            if {name: getattr(row, name) for name in columns} != _as_stored(columns):
                yield row.pk


def _as_stored(value: object) -> object:
    return orjson.loads(json_text(value) or "null")


def _chained_titles() -> Iterable[int]:
    return Title.objects.filter(merged_into__merged_into__isnull=False).values_list("id", flat=True)


def _mend_chains(writer: Writer, ids: list[int]) -> None:
    for id_ in ids:
        seen, last = {id_}, id_
        while (onward := Title.objects.get(id=last).merged_into_id) and onward not in seen:
            seen.add(last := onward)
        Title.objects.filter(id__in=seen).update(merged_into=last)
        Title.objects.filter(id=last).update(merged_into=None)


def _in_wrong_titles() -> Iterable[int]:
    away_from_parent = Q(parent__isnull=False) & ~Q(title=F("parent__title"))
    wrong = CatalogRecord.objects.live().filter(
        Q(title__merged_into__isnull=False) | away_from_parent
    )
    return wrong.values_list("id", flat=True)


def _mend_membership(writer: Writer, ids: list[int]) -> None:
    former = set(_records(ids).values_list("title", flat=True))
    successor = Title.objects.filter(id=OuterRef("title")).values("merged_into")
    _records(ids).filter(title__merged_into__isnull=False).update(title=Subquery(successor))
    parents = CatalogRecord.objects.filter(id=OuterRef("parent")).values("title")
    subordinates = CatalogRecord.objects.filter(Q(id__in=ids) | Q(parent__in=ids))
    subordinates.exclude(parent=None).update(title=Subquery(parents))
    writer.reindex({}, former)
    _reindex(writer, ids)


def _members_profiles(title_ids: list[int]) -> dict[int, list[Profile]]:
    members = CatalogRecord.objects.live().filter(title__in=title_ids, parent=None)
    profiles = defaultdict(list)
    for title_id, stored in members.values_list("title", "profile").distinct():
        profiles[title_id].append(Profile.from_json(stored))
    return profiles


def _wrongly_summarised() -> Iterator[int]:
    for ids in id_batches(Title):
        expected = _members_profiles(ids)
        for id_, stored in Title.objects.filter(id__in=ids).values_list("id", "profiles"):
            held = [Profile.from_json(each) for each in stored]
            if any((each in held) != (each in expected[id_]) for each in held + expected[id_]):
                yield id_
        keys = [(key, id_) for id_ in ids for each in expected[id_] for key in candidate_keys(each)]
        near = TitleKey.objects.filter(key__any={key for key, _ in keys}, title_id__any=ids)
        yield from (id_ for _, id_ in set(keys).difference(near.values_list("key", "title_id")))


def _mend_summaries(writer: Writer, ids: list[int]) -> None:
    grouper, profiles = Grouper(), _members_profiles(ids)
    grouper.load(ids)
    for id_ in ids:
        grouper.set_profiles(id_, profiles[id_])
    grouper.flush()


def _behind_their_history() -> Iterable[int]:
    later = Revision.objects.filter(version__gte=F("record__version"))
    return later.values_list("record", flat=True)


# In the order of mending: each may rely on those before it.
CHECKS = (
    Check(
        "items",
        gettext_noop("Records with a copy filed under the wrong library or number"),
        _with_wrong_items,
        _mend_items,
    ),
    Check(
        "links",
        gettext_noop("Records whose links are not those in their fields"),
        _with_wrong_links,
        _mend_links,
    ),
    Check(
        "merged-titles",
        gettext_noop("Merged titles that lead to another merged title"),
        _chained_titles,
        _mend_chains,
    ),
    Check(
        "membership",
        gettext_noop("Records in a title that was merged away, or apart from their main record"),
        _in_wrong_titles,
        _mend_membership,
    ),
    Check(
        "descriptions",
        gettext_noop("Records whose description or visibility does not follow from their fields"),
        _wrongly_described,
        Writer.refresh,
    ),
    Check(
        "titles",
        gettext_noop("Titles whose matching data is not that of their records"),
        _wrongly_summarised,
        _mend_summaries,
    ),
    Check(
        "history",
        gettext_noop("Records that are older than their own history"),
        _behind_their_history,
        None,
    ),
)

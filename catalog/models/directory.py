"""Every organisation, kept in memory for the pages that name hundreds of them. Only for reading."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from catalog.models.compiled import compiled_rows
from catalog.models.organisations import Organisation
from catalog.records.text import sort_key


class Directory:
    def __init__(self, stamp: str | None) -> None:
        self.stamp = stamp
        self.by_id = Organisation.objects.in_bulk()
        by_name = sorted(self.by_id.values(), key=lambda each: (sort_key(each.name), each.pk))
        self._children: dict[int | None, list[Organisation]] = {}
        for each in by_name:
            each.parent = self.by_id.get(each.parent_id)
            self._children.setdefault(each.parent_id, []).append(each)
        self._by_code = {each.code.lower(): each for each in self.by_id.values()}
        self._places = {each.pk: place for place, each in enumerate(by_name)}
        self.district_codes = {
            each.code: each.parent.code
            for each in by_name
            if each.parent and each.parent.kind == Organisation.Kind.DISTRICT
        }
        networks = (each for each in self.by_id.values() if each.kind == Organisation.Kind.NETWORK)
        self.network = next(networks, None)

    def named(self, code: str) -> Organisation | None:
        return self._by_code.get(code.lower())

    def in_order(self, ids: Iterable[int]) -> list[Organisation]:
        """By name, without those that it does not know."""
        known = sorted(self._places.keys() & ids, key=self._places.__getitem__)
        return list(map(self.by_id.__getitem__, known))

    def children(self, parent: Organisation) -> Sequence[Organisation]:
        """By name."""
        return self._children.get(parent.pk, ())


_checksum = compiled_rows(lambda: Organisation.objects.checksum())
_latest: Directory | None = None
_held: ContextVar[list[Directory] | None] = ContextVar("held", default=None)


def directory() -> Directory:
    """As the database has it now, or had it when first asked inside `one_directory`."""
    global _latest
    if held := _held.get():
        return held[0]
    stamp = str(_checksum())
    found = _latest
    if found is None or found.stamp != stamp:
        found = _latest = Directory(stamp)
    if held is not None:
        held.append(found)
    return found


@contextmanager
def one_directory() -> Iterator[None]:
    """Spares a page from asking again whether anything has changed."""
    token = _held.set([])
    try:
        yield
    finally:
        _held.reset(token)

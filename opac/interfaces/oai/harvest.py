"""A list request and how far it has got. A resumption token is one of these, written out."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from catalog.models import CatalogRecord
from catalog.models.records import RecordQuerySet
from opac.interfaces.oai.arguments import Arguments, OaiError, first_moment, last_moment
from opac.interfaces.oai.clock import EPOCH
from opac.interfaces.oai.names import set_named

_TOKEN = re.compile(r"(\w+):([\w.~-]*)" + r":([0-9]{1,18})" * 5, re.ASCII)
_END_OF_TIME = datetime.max.replace(tzinfo=UTC)


def items() -> RecordQuerySet:
    """What was once public stays, as a deletion. What never was is not even named."""
    return CatalogRecord.objects.filter(was_ever_visible=True)


@dataclass(frozen=True, slots=True)
class Harvest:
    """Items go by datestamp and id. One that changes moves to the end, and displaces no other."""

    prefix: str
    set_spec: str
    until: datetime
    stamp: datetime  # with `last_id`, the place after which the list goes on
    last_id: int = 0
    cursor: int = 0
    size: int = 0

    @classmethod
    def from_arguments(cls, arguments: Arguments) -> Harvest:
        if token := arguments.get("resumptionToken"):
            return cls._from_token(token)
        return cls(
            arguments["metadataPrefix"],
            arguments.get("set", ""),
            last_moment(arguments["until"]) if "until" in arguments else _END_OF_TIME,
            first_moment(arguments["from"]) if "from" in arguments else EPOCH,
        )

    @classmethod
    def _from_token(cls, token: str) -> Harvest:
        found = _TOKEN.fullmatch(token)
        if not found:
            raise bad_token()
        prefix, set_spec, *numbers = found.groups()
        until, stamp, last_id, cursor, size = map(int, numbers)
        try:
            return cls(prefix, set_spec, _moment(until), _moment(stamp), last_id, cursor, size)
        except OverflowError:
            raise bad_token() from None

    @property
    def token(self) -> str:
        until, stamp = ((each - EPOCH) // timedelta.resolution for each in (self.until, self.stamp))
        values = (self.prefix, self.set_spec, until, stamp, self.last_id, self.cursor, self.size)
        return ":".join(map(str, values))

    def remaining(self) -> RecordQuerySet:
        records = items().filter(updated_at__range=(self.stamp, self.until))
        if self.set_spec:
            place = set_named(self.set_spec)
            libraries = place.libraries().values_list("id", flat=True) if place else ()
            records = records.filter(library__in=list(libraries))
        passed = {"updated_at": self.stamp, "id__lte": self.last_id}
        return records.exclude(**passed).order_by("updated_at", "id")

    def after(self, rows: list[CatalogRecord]) -> Harvest:
        last = rows[-1]
        return replace(self, stamp=last.updated_at, last_id=last.pk, cursor=self.cursor + len(rows))


def bad_token() -> OaiError:
    return OaiError("badResumptionToken", "This repository did not issue that token.")


def _moment(microseconds: int) -> datetime:
    return EPOCH + timedelta(microseconds=microseconds)

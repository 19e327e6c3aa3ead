"""An OAI-PMH 2.0 harvester for MARCXML."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from lxml import etree

from catalog.files.marc.marcxml import NAMESPACE
from catalog.protocols import failures
from catalog.protocols.deadline import Deadline
from catalog.protocols.web import Reply, fetch
from catalog.protocols.xml_replies import Element, root_of, text_at
from catalog.records.problems import ProblemError, gettext_noop

SECONDS_A_REQUEST = 120
LARGEST_REPLY = 32 << 20
LONGEST_WAIT = 600
LONGEST_IDENTIFIER = 500
_PROTOCOL = "OAI-PMH"
_ATTEMPTS = 5
_LIST_ATTEMPTS = 3
_MOST_FRUITLESS_PAGES = 200
_BUSY = (429, 503)
_PASSING_FAILURES = ("too-slow", "hung-up", "unreachable", "empty-reply", "http-error")
_MARC_PREFIXES = ("marc21", "marcxml")
_EXPIRED, _NO_RECORDS = "badResumptionToken", "noRecordsMatch"
_ERRORS = {
    _EXPIRED: gettext_noop("The server kept losing its place in the list (%(detail)s)."),
    "cannotDisseminateFormat": gettext_noop(
        "The server does not give these records in MARC 21 (%(detail)s)."
    ),
    "noSetHierarchy": gettext_noop("The server has no sets; leave the set blank (%(detail)s)."),
}
_OTHER_ERROR = gettext_noop("The server refused the request (%(detail)s).")


@dataclass(frozen=True, slots=True)
class Identity:
    clock: datetime  # the repository's own, which its datestamps follow
    counts_seconds: bool

    def datestamp(self, moment: datetime) -> str:
        layout = "%Y-%m-%dT%H:%M:%SZ" if self.counts_seconds else "%Y-%m-%d"
        return moment.astimezone(UTC).strftime(layout)


@dataclass(frozen=True, slots=True)
class Item:
    identifier: str
    metadata: bytes | None  # None for a deleted record


@dataclass(frozen=True, slots=True)
class Page:
    items: list[Item]
    share: float  # of the whole list, so far; 0 where the repository does not say


class Repository:
    """`wait` lets so many seconds pass; it may raise to stop the harvest."""

    def __init__(self, address: str, wait: Callable[[float], None]) -> None:
        self._address, self._wait = address, wait

    def identify(self) -> Identity:
        root = self._ask({"verb": "Identify"})
        try:
            clock = datetime.fromisoformat(text_at(root, "{*}responseDate"))
        except ValueError:
            raise failures.garbled(_PROTOCOL) from None
        granularity = text_at(root, "{*}Identify/{*}granularity")
        return Identity(clock if clock.tzinfo else clock.replace(tzinfo=UTC), "T" in granularity)

    def marc_prefix(self) -> str:
        formats = self._ask({"verb": "ListMetadataFormats"}).findall(".//{*}metadataFormat")
        offered = {
            text_at(each, "{*}metadataPrefix"): text_at(each, "{*}metadataNamespace")
            for each in formats
        }
        candidates = [prefix for prefix in _MARC_PREFIXES if prefix in offered]
        candidates += [prefix for prefix, namespace in offered.items() if NAMESPACE in namespace]
        candidates += [prefix for prefix in offered if "unimarc" in prefix.lower()]
        candidates += [
            prefix for prefix, namespace in offered.items() if "marcxchange" in namespace
        ]
        if not candidates:
            message = gettext_noop("The server does not offer MARC 21, only: %(formats)s.")
            raise ProblemError.of("no-marc", message, formats=failures.quoted(", ".join(offered)))
        return candidates[0]

    def pages(self, prefix: str, set_spec: str = "", since: str = "") -> Iterator[Page]:
        """The list starts again when a token expires, so an item may come more than once."""
        wanted = {"metadataPrefix": prefix, "set": set_spec, "from": since}
        arguments = {name: value for name, value in wanted.items() if value}
        for attempt in range(1, _LIST_ATTEMPTS + 1):
            try:
                yield from self._list(arguments)
                return
            except ProblemError as error:
                if error.problem.code != _EXPIRED or attempt == _LIST_ATTEMPTS:
                    raise

    def _list(self, arguments: dict[str, str]) -> Iterator[Page]:
        watch, received = _LoopWatch(), 0
        while True:
            try:
                root = self._ask({"verb": "ListRecords", **arguments})
            except ProblemError as error:
                # Also after a token: some servers give one when the last page is exactly full.
                if error.problem.code == _NO_RECORDS:
                    return
                raise
            items = [_item(each) for each in root.findall("{*}ListRecords/{*}record")]
            received += len(items)
            yield Page(items, _share(root, received))
            if not (token := text_at(root, "{*}ListRecords/{*}resumptionToken")):
                return
            watch.check(token, items)
            arguments = {"resumptionToken": token}

    def _ask(self, arguments: dict[str, str]) -> Element:
        for attempt in range(1, _ATTEMPTS + 1):
            pause = 2.0**attempt
            try:
                reply = fetch(self._address, arguments, Deadline(SECONDS_A_REQUEST), LARGEST_REPLY)
                if reply.status not in _BUSY:
                    return _answer(reply, arguments["verb"])
                pause = _retry_after(reply) or pause
            except ProblemError as error:
                if error.problem.code not in _PASSING_FAILURES or attempt == _ATTEMPTS:
                    raise
            if pause > LONGEST_WAIT or attempt == _ATTEMPTS:
                break
            self._wait(pause)
        message = gettext_noop("The server is busy, and asks to be tried later.")
        raise ProblemError.of("busy", message)


class _LoopWatch:
    """A repeated token alone is no loop: a server may keep the position on its side."""

    def __init__(self) -> None:
        self._steps: set[tuple[int, int]] = set()
        self._pages = {hash(())}
        self._fruitless = 0

    def check(self, token: str, items: list[Item]) -> None:
        page = hash(tuple(each.identifier for each in items))
        self._fruitless = self._fruitless + 1 if page in self._pages else 0
        if (hash(token), page) in self._steps or self._fruitless > _MOST_FRUITLESS_PAGES:
            message = gettext_noop("The server's list goes round in circles and never ends.")
            raise ProblemError.of("endless-list", message)
        self._steps.add((hash(token), page))
        self._pages.add(page)


def _answer(reply: Reply, verb: str) -> Element:
    if reply.status < 300 and not reply.body.strip():
        raise ProblemError.of("empty-reply", gettext_noop("The server's reply was empty."))
    root = root_of(reply, "OAI-PMH", _PROTOCOL)
    if errors := root.findall("{*}error"):
        error = min(errors, key=lambda each: each.get("code") == _NO_RECORDS)
        code = failures.quoted(error.get("code", ""))
        detail = failures.quoted(f"{code}: {error.text}" if error.text else code)
        known = code if code in (*_ERRORS, _NO_RECORDS) else "refused"
        raise ProblemError.of(known, _ERRORS.get(code, _OTHER_ERROR), detail=detail)
    if root.find(f"{{*}}{verb}") is None:
        raise failures.garbled(_PROTOCOL)
    return root


def _item(record: Element) -> Item:
    header, identifier = record.find("{*}header"), text_at(record, "{*}header/{*}identifier")
    if header is None or not 0 < len(identifier) <= LONGEST_IDENTIFIER:
        raise failures.garbled(_PROTOCOL)
    if header.get("status") == "deleted":
        return Item(identifier, None)
    metadata = record.find("{*}metadata")
    kept = etree.Element("metadata") if metadata is None else metadata
    return Item(identifier, etree.tostring(kept, encoding="utf-8", with_tail=False))


def _share(root: Element, received: int) -> float:
    token = root.find("{*}ListRecords/{*}resumptionToken")
    size = "" if token is None else token.get("completeListSize", "")
    return min(1, received / int(size)) if re.fullmatch("[1-9][0-9]{0,11}", size) else 0


def _retry_after(reply: Reply) -> float | None:
    """The header holds seconds or a date."""
    value = reply.headers.get("Retry-After", "").strip()
    if re.fullmatch("[0-9]+", value):
        return float(value)
    try:
        then = parsedate_to_datetime(value)
    except (ValueError, OverflowError):
        return None
    return max(0, (then.replace(tzinfo=then.tzinfo or UTC) - datetime.now(UTC)).total_seconds())

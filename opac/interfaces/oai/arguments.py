"""Checks a request's arguments against what its verb takes."""

import re
from datetime import UTC, datetime, timedelta

from django.http import QueryDict

Arguments = dict[str, str]

_LISTING = ({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"})
# Each verb's required and optional arguments.
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {"resumptionToken"}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LISTING,
    "ListRecords": _LISTING,
}
_NAME = r"[A-Za-z0-9\-_.!~*'()]+"
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?"
# The answer repeats the arguments, where the schema allows only these.
_SYNTAX = {
    "identifier": re.compile(r"(?:[A-Za-z0-9\-_.!~*'();/?:@&=+$,]|%[0-9A-Fa-f]{2})+"),
    "metadataPrefix": re.compile(_NAME),
    "set": re.compile(f"{_NAME}(?::{_NAME})*"),
    "from": re.compile(_DATE),
    "until": re.compile(_DATE),
    "resumptionToken": re.compile(".+", re.DOTALL),
}
_LONGEST_VALUE = 1000


class OaiError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def checked(given: QueryDict) -> Arguments:
    """The verb and its arguments. Raises badVerb or badArgument."""
    verbs = given.getlist("verb")
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", f"Give one verb of: {', '.join(_VERBS)}.")
    required, optional = _VERBS[verbs[0]]
    names = set(given) - {"verb"}
    if unknown := names - required - optional:
        raise _bad(f"{verbs[0]} does not take “{min(unknown)[:60]}”.")
    if "resumptionToken" in names:
        if len(names) > 1:
            raise _bad("resumptionToken takes no other argument beside it.")
    elif missing := required - names:
        raise _bad(f"{verbs[0]} needs {' and '.join(sorted(missing))}.")
    arguments = {"verb": verbs[0]}
    for name in sorted(names):
        value, *repeats = given.getlist(name)
        if repeats:
            raise _bad(f"{name} is repeated.")
        if len(value) > _LONGEST_VALUE or not _SYNTAX[name].fullmatch(value):
            raise _bad(f"The value of {name} has illegal syntax.")
        arguments[name] = value
    _check_dates(arguments)
    return arguments


def first_moment(date: str) -> datetime:
    return datetime.fromisoformat(date).replace(tzinfo=UTC)


def last_moment(date: str) -> datetime:
    """`until` includes the whole of its day or second."""
    length = timedelta(seconds=1) if "T" in date else timedelta(days=1)
    return first_moment(date) + (length - timedelta.resolution)


def _check_dates(arguments: Arguments) -> None:
    dates = [arguments[name] for name in ("from", "until") if name in arguments]
    try:
        moments = list(map(first_moment, dates))
    except ValueError:
        raise _bad("from and until must be real dates.") from None
    if len(set(map(len, dates))) > 1:
        raise _bad("from and until must have the same granularity.")
    if moments != sorted(moments):
        raise _bad("from must not be later than until.")


def _bad(message: str) -> OaiError:
    return OaiError("badArgument", message)

"""The numbered diagnostics of Z39.50 (Bib-1) and SRU, in plain words."""

from catalog.protocols.failures import not_admitted, quoted
from catalog.records.problems import Problem, gettext_noop

_SRU_PREFIX = "info:srw/diagnostic/1/"
# The message, then the Bib-1 and the SRU numbers that mean it.
_MEANINGS: tuple[tuple[str, tuple[int, ...], tuple[int, ...]], ...] = (
    (gettext_noop("The server has a fault of its own (%(detail)s)."), (1,), (1,)),
    (
        gettext_noop("The server is unavailable for now; try again later (%(detail)s)."),
        (2, 29, 31, 32, 33),
        (2,),
    ),
    (
        gettext_noop("The server has no such database, or it is closed (%(detail)s)."),
        (23, 109, 235),
        (235,),
    ),
    (
        gettext_noop("The server cannot search by one of the boxes you filled in (%(detail)s)."),
        (3, 113, 114, 116, 117, 118, 119, 120, 121, 122, 123),
        (15, 16, 18, 19, 22),
    ),
    (
        gettext_noop("The search is too long for the server; use fewer words (%(detail)s)."),
        (5, 6, 11),
        (12, 23, 38),
    ),
    (
        gettext_noop("The search is too broad for the server; add a rarer word (%(detail)s)."),
        (4, 12),
        (35, 60),
    ),
    (
        gettext_noop("The server did not understand the search (%(detail)s)."),
        (107, 108, 110, 124, 125, 126),
        (10, 13, 14, 27, 36, 37, 47, 48),
    ),
    (
        gettext_noop("The server does not give these records in MARC 21 (%(detail)s)."),
        (25, 227, 238, 239),
        (66, 67, 71),
    ),
    (
        gettext_noop("The server could not send some of the records (%(detail)s)."),
        (13, 14, 15, 16, 17, 1028),
        (61, 63, 64, 65, 68, 69, 70),
    ),
    (gettext_noop("The server uses another version of the protocol (%(detail)s)."), (), (5,)),
)
_BIB1 = {number: message for message, numbers, _ in _MEANINGS for number in numbers}
_SRU = {str(number): message for message, _, numbers in _MEANINGS for number in numbers}
_BIB1_ACCESS = (101, 236, 1010, 1011, 1012, 1013, 1014, 1015)
_SRU_ACCESS = "3"
_OTHER = gettext_noop("The server refused the search (%(detail)s).")


def bib1_problem(number: int, addition: str) -> Problem:
    if number in _BIB1_ACCESS:
        return not_admitted().problem
    return _problem(_BIB1.get(number, _OTHER), f"Bib-1 {number}", addition)


def sru_problem(uri: str, addition: str) -> Problem:
    number = uri.removeprefix(_SRU_PREFIX)
    if number == _SRU_ACCESS:
        return not_admitted().problem
    return _problem(_SRU.get(number, _OTHER), f"SRU {number}", addition)


def _problem(message: str, name: str, addition: str) -> Problem:
    detail = quoted(f"{name}: {addition}" if addition.strip() else name)
    return Problem("diagnostic", message, {"detail": detail})

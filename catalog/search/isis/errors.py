"""The limits of an expression, and errors that point at their place in it."""

from catalog.records.problems import ProblemError, gettext_noop

LONGEST_EXPRESSION = 2000
DEEPEST_NESTING = 32
MOST_TERMS = 200
MOST_TAGS = 50

_AROUND = 25
_MESSAGES = {
    "missing-term": gettext_noop("A term is missing at character %(position)s: %(place)s"),
    "missing-operator": gettext_noop(
        "An operator such as * or + is missing at character %(position)s: %(place)s "
        "(a term that holds signs goes in quotation marks)"
    ),
    "unclosed-parenthesis": gettext_noop(
        "The parenthesis at character %(position)s is never closed: %(place)s"
    ),
    "unopened-parenthesis": gettext_noop(
        "The parenthesis at character %(position)s was never opened: %(place)s"
    ),
    "unclosed-quote": gettext_noop(
        "The quotation mark at character %(position)s is never closed: %(place)s"
    ),
    "bad-qualifier": gettext_noop(
        "At character %(position)s, write up to %(limit)s field numbers, as in /(76,80): %(place)s"
    ),
    "public-qualifier": gettext_noop(
        "The public catalogue does not search by field number, at character %(position)s: %(place)s"
    ),
    "unknown-search": gettext_noop(
        "The search named at character %(position)s is not in the history: %(place)s"
    ),
    "too-long": gettext_noop(
        "An expression may have %(limit)s characters, counting the searches that it names. "
        "It passes that at character %(position)s: %(place)s"
    ),
    "too-deep": gettext_noop(
        "Parentheses and earlier searches may be nested %(limit)s deep. "
        "The expression passes that at character %(position)s: %(place)s"
    ),
    "too-many-terms": gettext_noop(
        "An expression may have %(limit)s terms, counting the searches that it names. "
        "It passes that at character %(position)s: %(place)s"
    ),
}
_LIMITS = {
    "bad-qualifier": MOST_TAGS,
    "too-long": LONGEST_EXPRESSION,
    "too-deep": DEEPEST_NESTING,
    "too-many-terms": MOST_TERMS,
}


def error_at(fault: str, typed: str, at: int) -> ProblemError:
    """The `position` parameter counts characters from 1."""
    before = ("…" if at > _AROUND else "") + typed[max(at - _AROUND, 0) : at]
    after = typed[at : at + _AROUND] + ("…" if len(typed) > at + _AROUND else "")
    place = " ".join(f"{before}▸{after}".split())
    limit = {"limit": _LIMITS[fault]} if fault in _LIMITS else {}
    return ProblemError.of(f"isis-{fault}", _MESSAGES[fault], position=at + 1, place=place, **limit)

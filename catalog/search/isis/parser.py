"""Reads a CDS/ISIS search expression into the query tree."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from catalog.records.problems import ProblemError
from catalog.records.record import tag_of
from catalog.search.isis.errors import (
    DEEPEST_NESTING,
    LONGEST_EXPRESSION,
    MOST_TAGS,
    MOST_TERMS,
    error_at,
)
from catalog.search.isis.spelling import as_key, as_key_start, without_controls
from catalog.search.query.tree import And, Everything, Key, Node, Not, Or, Together

# The expression of the search with this number, if there is one.
History = Callable[[int], str | None]

_ENDS_WORD = r'(?=[\s("“«#]|$)'
_OPERATOR = re.compile(
    rf"(?P<or>\+|OR{_ENDS_WORD})"
    rf"|(?P<not>\^|AND\s+NOT{_ENDS_WORD})"
    rf"|(?P<and>\*|AND{_ENDS_WORD})"
    r"|(?P<field>\(\s*G\s*\))"
    r"|(?P<occurrence>\(\s*F\s*\))"
    r"|(?P<exactly>\$(?:\s*\$)*)"
    r"|(?P<at_most>\.(?:\s*\.)*)",
    re.IGNORECASE,
)
_BINDING = {"or": 1, "and": 2, "not": 2, "field": 3, "occurrence": 4, "exactly": 5, "at_most": 5}
# A full stop is an operator only when it stands apart: `BORGES, J. L.` is one term.
_END_OF_BARE_TERM = re.compile(
    rf'[*+^()$"“”«»]|/\s*\(|(?<!\S)(?:AND|OR|\.+){_ENDS_WORD}|\s\$|\Z', re.IGNORECASE
)
_QUOTED = re.compile(r'["“”«]([^"“”«»]*)["“”»](\$?)')
_EARLIER_SEARCH = re.compile(r"#\s*([0-9]+)")
_QUALIFIER = re.compile(r"/\s*\(")
_TAGS = re.compile(r"\s*([0-9]{1,5}(?:\s*,\s*[0-9]{1,5})*)\s*\)")
_SPACES = re.compile(r"\s*")


def _no_history(number: int) -> None:
    return None


def parse_isis(typed: str, public: bool = False, history: History = _no_history) -> Node:
    """Raises ProblemError, with the place of the fault in its `position` parameter."""
    if not typed.strip():
        return Everything()
    return _Parser(typed, _Reading(public, history)).whole()


def spelled_out(typed: str, history: History) -> str:
    """The same search with each `#n` written in full, so that it outlives the history."""
    parser = _Parser(typed, _Reading(False, history))
    parser.whole()
    return parser.spelled_out()


def written_as_term(key: str) -> str:
    """A dictionary key as it is typed: in quotation marks only if it needs them."""
    end = _END_OF_BARE_TERM.search(key)
    return key if end and end.start() == len(key) and not key.startswith("#") else f'"{key}"'


@dataclass(slots=True)
class _Reading:
    """Shared by an expression and the earlier searches that it names, as the limits are."""

    public: bool
    history: History
    characters: int = 0
    terms: int = 0
    depth: int = 0


class _Parser:
    def __init__(self, typed: str, reading: _Reading) -> None:
        self.typed = without_controls(typed[: LONGEST_EXPRESSION + 1])
        self.reading = reading
        self.at = 0
        self.expansions: list[tuple[re.Match[str], str]] = []

    def whole(self) -> Node:
        self.reading.characters += len(self.typed)
        if self.reading.characters > LONGEST_EXPRESSION:
            raise self._error("too-long", LONGEST_EXPRESSION)
        node = self._expression()
        if self.at < len(self.typed):
            is_closing = self.typed[self.at] == ")"
            raise self._error("unopened-parenthesis" if is_closing else "missing-operator")
        return node

    def spelled_out(self) -> str:
        text = self.typed
        for named, expansion in reversed(self.expansions):
            text = f"{text[: named.start()]}({expansion}){text[named.end() :]}"
        return text.strip()

    def _expression(self, weakest: int = 1) -> Node:
        node = self._operand()
        while (operator := self._next(_OPERATOR)) and (
            binding := _BINDING[str(operator.lastgroup)]
        ) >= weakest:
            self.at = operator.end()
            node = _combined(node, operator, self._expression(binding + 1))
        return node

    def _operand(self) -> Node:
        if named := self._next(_EARLIER_SEARCH):
            node = self._earlier_search(named)
        elif self.typed.startswith("(", self.at):
            node = self._group()
        else:
            node = self._term()
        if qualifier := self._next(_QUALIFIER):
            node = _qualified(node, self._tags(qualifier))
        return node

    def _group(self) -> Node:
        opening = self.at
        self._descend()
        self.at += 1
        node = self._expression()
        if self.at == len(self.typed):
            raise self._error("unclosed-parenthesis", opening)
        if self.typed[self.at] != ")":
            raise self._error("missing-operator")
        self.at += 1
        self.reading.depth -= 1
        return node

    def _earlier_search(self, named: re.Match[str]) -> Node:
        expression = self.reading.history(int(named[1]))
        if not expression:
            raise self._error("unknown-search")
        self._descend()
        parser = _Parser(expression, self.reading)
        try:
            node = parser.whole()
        except ProblemError as error:
            raise self._error(error.problem.code.removeprefix("isis-")) from error
        self.expansions.append((named, parser.spelled_out()))
        self.at = named.end()
        self.reading.depth -= 1
        return node

    def _term(self) -> Key:
        start = self.at
        text = self._quoted() if self.typed.startswith(tuple('"“”«'), start) else self._bare()
        truncated = text.endswith("$")
        key = as_key_start(text[:-1]) if truncated else as_key(text)
        if not key:
            raise self._error("missing-term", start)
        self.reading.terms += 1
        if self.reading.terms > MOST_TERMS:
            raise self._error("too-many-terms", start)
        return Key(key, truncated)

    def _quoted(self) -> str:
        quoted = _QUOTED.match(self.typed, self.at)
        if not quoted:
            raise self._error("unclosed-quote")
        self.at = quoted.end()
        return quoted[1].rstrip() + quoted[2]

    def _bare(self) -> str:
        start = self.at
        end = _END_OF_BARE_TERM.search(self.typed, start)
        assert end  # the end of the text always matches
        self.at = end.end() if end[0] == "$" else end.start()
        return self.typed[start : self.at]

    def _tags(self, qualifier: re.Match[str]) -> tuple[str, ...]:
        if self.reading.public:
            raise self._error("public-qualifier")
        listed = _TAGS.match(self.typed, qualifier.end())
        if not listed or listed[1].count(",") >= MOST_TAGS:
            raise self._error("bad-qualifier")
        self.at = listed.end()
        return tuple(sorted({tag_of(int(number)) for number in listed[1].split(",")}))

    def _next(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Passes over spaces, and over nothing else."""
        if spaces := _SPACES.match(self.typed, self.at):
            self.at = spaces.end()
        return pattern.match(self.typed, self.at)

    def _descend(self) -> None:
        self.reading.depth += 1
        if self.reading.depth > DEEPEST_NESTING:
            raise self._error("too-deep")

    def _error(self, fault: str, at: int | None = None) -> ProblemError:
        return error_at(fault, self.typed, self.at if at is None else at)


def _combined(left: Node, operator: re.Match[str], right: Node) -> Node:
    match operator.lastgroup:
        case "or":
            return Or((*(left.parts if isinstance(left, Or) else (left,)), right))
        case "and" | "not":
            right = Not(right) if operator.lastgroup == "not" else right
            return And((*(left.parts if isinstance(left, And) else (left,)), right))
        case "field":
            return Together(left, right, "field")
        case "occurrence":
            return Together(left, right, "occurrence")
        case "exactly":
            return Together(left, right, "exactly", operator[0].count("$"))
        case _:
            return Together(left, right, "at_most", operator[0].count("."))


def _qualified(node: Node, tags: tuple[str, ...]) -> Node:
    """A qualifier on a group holds for every term in it."""
    match node:
        case Key():
            kept = tags if node.tags is None else tuple(tag for tag in tags if tag in node.tags)
            return replace(node, tags=kept)
        case And() | Or():
            return type(node)(tuple(_qualified(part, tags) for part in node.parts))
        case Not():
            return Not(_qualified(node.part, tags))
        case Together():
            left, right = _qualified(node.left, tags), _qualified(node.right, tags)
            return replace(node, left=left, right=right)
        case _:
            return node

"""One session: init, search, present until there are enough records, close."""

from contextlib import closing

from catalog.files.encodings.decoder import decode_text
from catalog.files.iso2709.source import record_from_iso2709
from catalog.protocols import failures
from catalog.protocols.criteria import Criteria
from catalog.protocols.deadline import Deadline
from catalog.protocols.diagnostics import bib1_problem
from catalog.protocols.targets import LARGEST_REPLY, MOST_RECORDS, Answer, ZTarget
from catalog.protocols.xml_replies import not_marc
from catalog.protocols.z3950.connection import Connection, Fields, number
from catalog.protocols.z3950.query import Choice, rpn_query
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Record

_MARC21, _UNIMARC = "1.2.840.10003.5.10", "1.2.840.10003.5.1"
# The diagnostics by which a server says that it lacks a record syntax.
_NO_SUCH_SYNTAX = (227, 238, 239)
_VERSIONS_1_TO_3 = (b"\xe0", 3)
_SEARCH_AND_PRESENT = (b"\xc0", 2)
_RESULT_SET = b"default"  # the one name that every server must accept
_FULL_RECORD = ("named", b"F")
_UNEXPLAINED = Problem(
    "unexplained", gettext_noop("The server could not carry out the search, and did not say why.")
)


def search(target: ZTarget, criteria: Criteria, deadline: Deadline) -> Answer:
    query = rpn_query(criteria, target.encoding)
    with closing(Connection(target.host, target.port, deadline)) as connection:
        if not connection.ask("init", _init_request(target))["accepted"]:
            raise failures.not_admitted()
        response = connection.ask("search", _search_request(target, query, _MARC21))
        syntax = _UNIMARC if _lacks_syntax(response) else _MARC21
        if syntax == _UNIMARC:
            response = connection.ask("search", _search_request(target, query, syntax))
        answer = Answer()
        _note_diagnostics(response, answer)
        if not response["succeeded"]:
            answer.problems = answer.problems or [_UNEXPLAINED]
            return answer
        answer.total = number(response["total"])
        try:
            _present(connection, answer, syntax)
        except ProblemError as error:
            answer.note(error.problem)  # the records that came before it are still of use
        return answer


def _init_request(target: ZTarget) -> Fields:
    request: Fields = {
        "versions": _VERSIONS_1_TO_3,
        "options": _SEARCH_AND_PRESENT,
        # Servers count only the records, not what wraps them.
        "messageSize": LARGEST_REPLY // 2,
        "recordSize": LARGEST_REPLY // 2,
        "implementation": b"Fichero",
    }
    if target.user:
        request["credentials"] = {
            "user": target.user.encode(),
            "password": target.password.encode(),
        }
    return request


def _search_request(target: ZTarget, query: Choice, syntax: str) -> Fields:
    return {
        # These three ask for no records with the response.
        "smallSetAtMost": 0,
        "largeSetAtLeast": 1,
        "mediumSetRecords": 0,
        "replace": True,
        "resultSet": _RESULT_SET,
        "databases": [name.strip().encode() for name in target.database.split("+")],
        "syntax": syntax,
        "query": query,
    }


def _present(connection: Connection, answer: Answer, syntax: str) -> None:
    """A server may send fewer records than it was asked for."""
    wanted, received = min(answer.total, MOST_RECORDS), 0
    while received < wanted:
        request = {
            "resultSet": _RESULT_SET,
            "start": received + 1,
            "count": wanted - received,
            "elements": _FULL_RECORD,
            "syntax": syntax,
        }
        response = connection.ask("present", request)
        if syntax == _MARC21 and not received and _lacks_syntax(response):
            syntax = _UNIMARC
            continue
        _note_diagnostics(response, answer)
        records = response.get("records", [])[: wanted - received]
        if not records:
            answer.problems = answer.problems or [_UNEXPLAINED]
            return
        received += len(records)
        for each in records:
            try:
                answer.records.append(_record(each["content"][1]))
            except ProblemError as error:
                answer.note(error.problem)


def _record(content: Fields | Choice) -> Record:
    if isinstance(content, tuple):
        raise ProblemError(_diagnosed(content))
    if content.get("syntax", _MARC21) not in (_MARC21, _UNIMARC) or not content.get("octets"):
        raise not_marc()
    try:
        record = record_from_iso2709(bytes(content["octets"]))
    except ProblemError:
        message = gettext_noop("The server sent a damaged record, which was left out.")
        raise ProblemError.of("damaged-record", message) from None
    if not record.leader:
        raise not_marc()
    return record


def _lacks_syntax(response: Fields) -> bool:
    """It may say so of the request, or in the place of each record."""
    said = [("usual", response["diagnostic"])] if "diagnostic" in response else []
    said += response.get("diagnostics", [])[:1]
    said += [each["content"][1] for each in response.get("records", [])[:1]]
    return any(
        isinstance(each, tuple) and each[0] == "usual" and each[1]["condition"] in _NO_SUCH_SYNTAX
        for each in said
    )


def _note_diagnostics(response: Fields, answer: Answer) -> None:
    if "diagnostic" in response:
        answer.note(_diagnosed(("usual", response["diagnostic"])))
    for each in response.get("diagnostics", [])[:MOST_RECORDS]:
        answer.note(_diagnosed(each))


def _diagnosed(diagnostic: Choice) -> Problem:
    kind, fields = diagnostic
    if kind != "usual":
        return _UNEXPLAINED
    addition = fields.get("visibleText") or fields.get("generalText") or b""
    return bib1_problem(number(fields["condition"]), decode_text(bytes(addition[:1000])))

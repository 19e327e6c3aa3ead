"""An SRU client: searchRetrieve in versions 1.1, 1.2 and 2.0."""

import re
from collections.abc import Mapping

from catalog.protocols.criteria import Condition, Criteria, conditions_of
from catalog.protocols.deadline import Deadline
from catalog.protocols.diagnostics import sru_problem
from catalog.protocols.failures import garbled
from catalog.protocols.targets import LARGEST_REPLY, MOST_RECORDS, Answer, SruTarget
from catalog.protocols.web import fetch
from catalog.protocols.xml_replies import Element, marc_within, parse, root_of, text_at
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Record

# Servers have no name in common for a Dewey index.
USUAL_INDEXES = {
    "isbn": "bath.isbn",
    "issn": "bath.issn",
    "title": "dc.title",
    "author": "dc.creator",
    "subject": "dc.subject",
    "lccn": "bath.lccn",
}
_SPECIAL_IN_CQL = re.compile(r'[\\"*?^]')
_COUNT = re.compile(r"[0-9]{1,12}")
_PROTOCOL = "SRU"


def search(target: SruTarget, criteria: Criteria, deadline: Deadline) -> Answer:
    parameters = {
        "version": target.version,
        "operation": "searchRetrieve",
        "query": cql_query(criteria, target.indexes),
        "maximumRecords": str(MOST_RECORDS),
        "recordSchema": target.schema,
    }
    credentials = (target.user, target.password) if target.user else None
    reply = fetch(target.address, parameters, deadline, LARGEST_REPLY, credentials)
    return _answer(root_of(reply, "searchRetrieveResponse", _PROTOCOL))


def cql_query(criteria: Criteria, indexes: Mapping[str, str]) -> str:
    known = {**USUAL_INDEXES, **indexes}
    return " and ".join(_clause(each, known) for each in conditions_of(criteria))


def _clause(condition: Condition, indexes: Mapping[str, str]) -> str:
    if condition.point not in indexes:
        message = gettext_noop("This server has not been set up to search by Dewey number.")
        raise ProblemError.of("no-index", message)
    escaped = [_SPECIAL_IN_CQL.sub(r"\\\g<0>", term) for term in condition.terms]
    clause = " or ".join(f'{indexes[condition.point]}="{term}"' for term in escaped)
    return f"({clause})" if len(escaped) > 1 else clause


def _answer(root: Element) -> Answer:
    answer = Answer()
    for diagnostic in root.findall("{*}diagnostics/{*}diagnostic")[:MOST_RECORDS]:
        answer.note(_diagnosed(diagnostic))
    count = text_at(root, "{*}numberOfRecords")
    if _COUNT.fullmatch(count):
        answer.total = int(count)
    elif not answer.problems:
        raise garbled(_PROTOCOL)
    for data in root.findall("{*}records/{*}record/{*}recordData")[:MOST_RECORDS]:
        try:
            answer.records.append(_record(data))
        except ProblemError as error:
            answer.note(error.problem)
    return answer


def _record(data: Element) -> Record:
    if len(data) == 0 and (packed := (data.text or "").strip()):
        data.append(parse(packed.encode(), _PROTOCOL))
    if (diagnostic := data.find("{*}diagnostic")) is not None:
        raise ProblemError(_diagnosed(diagnostic))
    return marc_within(data)


def _diagnosed(diagnostic: Element) -> Problem:
    addition = text_at(diagnostic, "{*}details") or text_at(diagnostic, "{*}message")
    return sru_problem(text_at(diagnostic, "{*}uri"), addition)

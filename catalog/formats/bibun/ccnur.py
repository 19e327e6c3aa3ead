"""What the national union catalogue of serials (CCNUR) asks of a contributed record."""

from collections.abc import Iterator
from dataclasses import replace

from catalog.formats.bibun import FORMAT
from catalog.formats.bibun.container import in_isis_shape
from catalog.formats.bibun.links import RELATION_TAGS, relations
from catalog.formats.bibun.reading import is_electronic, is_online, is_serial, title_proper
from catalog.formats.bibun.rules import control_code_problems
from catalog.records.identifiers import is_valid_issn
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record

SUBJECT_TAGS = ("061", "062", "063", "065")

_ALWAYS = ("001", "007", "046", "047", "048", "050", "076", "098")
_IF_THE_SERIAL_HAS_ONE = ("015", "039", "045")
_MESSAGES = {
    "ccnur-not-serial": gettext_noop("The CCNUR takes only serials."),
    "ccnur-missing": gettext_noop("The CCNUR requires field %(tag)s (%(label)s)."),
    "ccnur-if-known": gettext_noop("The CCNUR asks for field %(tag)s (%(label)s), if it is known."),
    "ccnur-no-subject": gettext_noop("The CCNUR requires a subject in field 61, 62, 63 or 65."),
    "ccnur-no-address": gettext_noop(
        "The CCNUR requires the address of an online serial in field 75, subfield u."
    ),
    "ccnur-bad-issn": gettext_noop(
        "The CCNUR requires a valid ISSN; check the digits of field 15."
    ),
    "ccnur-bad-relation": gettext_noop(
        "The CCNUR requires the kind of relation and the title in field %(tag)s (%(label)s)."
    ),
}


def ccnur_problems(record: Record, subject_tag: str = "") -> list[Problem]:
    """A record passes if none is `blocking`. `subject_tag` is the one of SUBJECT_TAGS that the
    library declared as its own; if blank, any will do."""
    record = in_isis_shape(record)
    if not is_serial(record):
        return [_problem("ccnur-not-serial", "005")]
    required = [*_ALWAYS, *_required_by_content(record), *filter(None, [subject_tag])]
    problems = [_problem("ccnur-missing", tag) for tag in required if not record.text(tag)]
    problems += _content_problems(record, subject_tag)
    problems += (replace(each, blocking=True) for each in control_code_problems(record))
    problems += (
        _problem("ccnur-if-known", tag, blocking=False)
        for tag in _IF_THE_SERIAL_HAS_ONE
        if not record.text(tag)
    )
    return problems


def _required_by_content(record: Record) -> Iterator[str]:
    if record.text("061") or record.text("065"):
        yield "087"
    if is_electronic(record):
        yield from ("008", "059", "120")
    if is_online(record):
        yield "856"


def _content_problems(record: Record, subject_tag: str) -> Iterator[Problem]:
    if not title_proper(record.first("036")):
        yield _problem("ccnur-missing", "036")
    if not subject_tag and not any(map(record.text, SUBJECT_TAGS)):
        yield _problem("ccnur-no-subject", "065")
    if is_online(record) and not record.text("075", "u"):
        yield _problem("ccnur-no-address", "075")
    if not all(map(is_valid_issn, record.texts("015"))):
        yield _problem("ccnur-bad-issn", "015")
    incomplete = {each.tag for each in relations(record) if not (each.phrase and each.title)}
    yield from (_problem("ccnur-bad-relation", tag) for tag in RELATION_TAGS if tag in incomplete)


def _problem(code: str, tag: str, blocking: bool = True) -> Problem:
    label = FORMAT.definition.fields[tag].label
    return Problem(code, _MESSAGES[code], {"tag": tag, "label": label}, tag, blocking)


def is_for_ccnur(record: Record) -> bool:
    return is_serial(in_isis_shape(record))


def contribution(record: Record, subject_tag: str) -> tuple[Record, list[Problem]]:
    """What is sent, which leaves the library and so is all public, and what stands in its way."""
    shaped = in_isis_shape(record)
    return FORMAT.public_part(shaped), ccnur_problems(shaped, subject_tag)

"""MARC fields in the shape that XML and JSON give them: indicators and subfields apart."""

from collections.abc import Iterable

from catalog.files.encodings.charsets import clean
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import DELIMITER, Field, Subfield, tag_of


def is_control(field: Field) -> bool:
    """Local tags such as Aleph's FMT are control fields too."""
    return not field.is_marc_data and (field.tag < "010" or not field.tag.isdigit())


def split_field(field: Field, problems: list[Problem]) -> tuple[str, list[Subfield]]:
    """Indicators and subfields. Text that lies outside any subfield becomes $a."""
    head, *parts = field.value.split(DELIMITER)
    subfields = [(part[0], part[1:]) for part in parts if part]
    if len(head.rstrip()) <= 2:
        return head[:2].ljust(2), subfields
    message = gettext_noop("Field %(tag)s has text outside its subfields; it was written as $a.")
    problems.append(Problem("text-outside-subfields", message, {"tag": field.tag}, field.tag))
    if head[:2].strip("0123456789 #"):
        return "  ", [("a", head), *subfields]
    return head[:2], [("a", head[2:]), *subfields]


def control_field(tag: str, text: str) -> Field:
    return Field(checked_tag(tag), clean(text))


def data_field(tag: str, first: str, second: str, subfields: Iterable[Subfield]) -> Field:
    body = "".join([f"{DELIMITER}{_checked_code(tag, code)}{text}" for code, text in subfields])
    return Field(checked_tag(tag), clean(f"{first[:1] or ' '}{second[:1] or ' '}{body}"))


def _checked_code(tag: str, code: str) -> str:
    if len(code) == 1:
        return code
    if len(code := code.strip()) > 1:
        message = gettext_noop("Field %(tag)s has an invalid subfield code: “%(subfield)s”.")
        raise ProblemError.of("bad-code", message, tag=clean(tag[:20]), subfield=clean(code[:20]))
    return code or " "


def checked_tag(tag: str) -> str:
    tag = tag.strip()
    if not (tag.isascii() and tag.isalnum() and len(tag) <= 5):
        message = gettext_noop("A field has no valid tag: “%(tag)s”.")
        raise ProblemError.of("bad-tag", message, tag=clean(tag[:20]))
    return tag_of(tag)

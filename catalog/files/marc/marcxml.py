"""One MARCXML record to and from an lxml element."""

import re

from lxml import etree

from catalog.files.marc.fields import control_field, data_field, is_control, split_field
from catalog.files.marc.leader import normal_leader
from catalog.files.marc.unimarc import is_unimarc, normalised
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Field, Record

NAMESPACE = "http://www.loc.gov/MARC21/slim"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_FIELD = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1e\ud800-\udfff\ufffe\uffff]")


def record_from_element(element: etree._Element) -> Record:
    """Reads a `record` in any namespace or none. Raises ProblemError for a field with no tag."""
    leader, fields = "", []
    for child in element:
        name = _local_name(child)
        if name == "datafield":
            subfields = [
                (each.get("code", ""), _text(each))
                for each in child
                if _local_name(each) == "subfield"
            ]
            first, second = child.get("ind1", ""), child.get("ind2", "")
            fields.append(data_field(child.get("tag", ""), first, second, subfields))
        elif name == "controlfield":
            fields.append(control_field(child.get("tag", ""), _text(child)))
        elif name == "leader":
            leader = _text(child)
    return normalised(Record(fields, normal_leader(leader.strip() if "\n" in leader else leader)))


def record_to_element(record: Record, problems: list[Problem] | None = None) -> etree._Element:
    """Whatever had to change for XML's sake is added to `problems`."""
    problems = [] if problems is None else problems
    root = etree.Element(f"{{{NAMESPACE}}}record", nsmap={None: NAMESPACE})  # type: ignore[dict-item]
    etree.SubElement(root, f"{{{NAMESPACE}}}leader").text = normal_leader(
        record.leader, coding=" " if is_unimarc(record) else "a"
    )
    for field in record.fields:
        if _NOT_IN_FIELD.search(field.value) or not field.tag.isprintable():
            field = _without_control_characters(field, problems)
        if is_control(field):
            etree.SubElement(root, f"{{{NAMESPACE}}}controlfield", tag=field.tag).text = field.value
            continue
        indicators, subfields = split_field(field, problems)
        attributes = {"tag": field.tag, "ind1": indicators[0], "ind2": indicators[1]}
        parent = etree.SubElement(root, f"{{{NAMESPACE}}}datafield", attributes)
        for code, text in subfields:
            etree.SubElement(parent, f"{{{NAMESPACE}}}subfield", code=code).text = text
    return root


def _without_control_characters(field: Field, problems: list[Problem]) -> Field:
    tag = NOT_IN_XML.sub(" ", field.tag)
    message = gettext_noop("Control characters in field %(tag)s were written as spaces.")
    problems.append(Problem("control-characters", message, {"tag": tag}, tag))
    return Field(tag, _NOT_IN_FIELD.sub(" ", field.value))


def _local_name(element: etree._Element) -> str:
    """Empty for comments and processing instructions, whose tag is a function."""
    tag = element.tag
    return tag.rpartition("}")[2].lower() if isinstance(tag, str) else ""


def _text(element: etree._Element) -> str:
    if len(element) == 0:
        return element.text or ""
    return "".join(each for each in element.itertext() if isinstance(each, str))

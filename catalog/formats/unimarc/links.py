"""Linking fields, the 4XX block."""

from catalog.formats.marc21.links import is_one_of
from catalog.formats.unimarc.subfields import link_subfields, plain
from catalog.records.identifiers import find_issn
from catalog.records.links import Link, LinkKind
from catalog.records.record import Record

KINDS = {
    "421": LinkKind.SUPPLEMENT,
    "422": LinkKind.SUPPLEMENT_TO,
    "430": LinkKind.CONTINUES,
    "434": LinkKind.ABSORBED,
    "436": LinkKind.MERGER_OF,
    "440": LinkKind.CONTINUED_BY,
    "444": LinkKind.ABSORBED_BY,
    "446": LinkKind.SPLIT_INTO,
    "447": LinkKind.MERGED_INTO,
    "452": LinkKind.OTHER_MEDIUM,
    "463": LinkKind.HOST,
    **dict.fromkeys(("423", "451", "453", "454", "488"), LinkKind.RELATED),
}


def links(record: Record) -> list[Link]:
    """An article's host is the serial in its 461, where it has one."""
    kinds = KINDS
    if record.leader[7:8] == "a" and record.first("461"):
        kinds = {tag: kind for tag, kind in KINDS.items() if tag != "463"} | {"461": LinkKind.HOST}
    found = []
    for field in record.all(*kinds):
        said = dict(reversed(link_subfields(field)))
        kind, title = kinds[field.tag], said.get("t", "")
        if number := said.get("0"):
            found.append(Link(kind, "control_number", number, field.tag, title))
        elif issn := find_issn(said.get("x", "")):
            found.append(Link(kind, "issn", issn, field.tag, title))
    return found


def is_plausible_link(link: Link, target: Record) -> bool:
    titles = target.all("200", "500", "510", "517", "530", "531")
    return is_one_of(link.label, (plain(" ".join(each.all(*"aehi"))) for each in titles))

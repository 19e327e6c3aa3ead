"""Names and uniform titles, from IBERMARC's subfields to MARC 21's with their punctuation."""

from catalog.records.description import joined
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Subfield

Part = tuple[str, str, str]  # the mark that precedes it, its MARC code, its text

_PERSON_CODES = "abcdegmnpvx"


def parts_of(field: Field, codes: str) -> list[Subfield]:
    """Trimmed subfields. The text of one that is not in `codes` joins the one before it."""
    parts: list[Subfield] = []
    for code, typed in field.subfields:
        text = typed.strip()
        if text and code and code in codes:
            parts.append((code, text))
        elif text and parts:
            parts[-1] = (parts[-1][0], f"{parts[-1][1]} {text}")
        elif text:
            parts.append((codes[0], text))
    return parts


def one(parts: list[Subfield], *codes: str, separator: str = " ") -> str:
    """The text of these subfields, for a MARC subfield that does not repeat."""
    return joined(separator, *(bare(text) for code, text in parts if code in codes))


def bare(text: str) -> str:
    """Without a closing ISBD mark. A full stop stays, since it may end an abbreviation."""
    return text.rstrip(" /:;,=")


def bare_collation(text: str) -> str:
    """Only here are + and & marks, before accompanying material; elsewhere it is "C++"."""
    return text.rstrip(" /:;,=&+")


def parenthesised(parts: list[Part]) -> list[Part]:
    """The parts that are not blank, inside one pair of parentheses."""
    kept = [(mark, code, inner) for mark, code, text in parts if (inner := text.strip("( )"))]
    if kept:
        kept[0] = ("", kept[0][1], f"({kept[0][2]}")
        kept[-1] = (kept[-1][0], kept[-1][1], f"{kept[-1][2]})")
    return kept


def heading(field: Field) -> tuple[str, list[Part]]:
    """The first indicator and the parts of an X00, X10, X11 or X30."""
    kind, indicator = field.tag[1:], field.indicators[0]
    if kind == "00":
        parts = parts_of(field, _PERSON_CODES)
        has_surname = indicator == "1" or (indicator not in "0456" and bool(one(parts, "m")))
        return "1" if has_surname else "0", _person(parts, has_surname)
    if kind == "30":
        parts = parts_of(field, "abx")
        return "0", [(".", "p" if place else "a", text) for place, text in _numbered(parts, "ab")]
    jurisdiction_or_name = "1" if indicator == "1" else "2"
    if kind == "10":
        return jurisdiction_or_name, _body(parts_of(field, "abceknpvx"))
    return jurisdiction_or_name, _meeting(parts_of(field, "abcdepvx"))


def heading_text(parts: list[Part]) -> str:
    """The name alone, without dates or role."""
    text = ""
    for mark, code, part in parts:
        if code not in "de":
            text = joined(f"{mark} ", text, part)
    return text


def _person(parts: list[Subfield], has_surname: bool) -> list[Part]:
    name = joined(", " if has_surname else " ", trimmed(one(parts, "a")), trimmed(one(parts, "m")))
    return [
        ("", "a", name),
        ("", "b", one(parts, "b").rstrip(".")),
        *((",", "c", bare(text)) for code, text in parts if code in "gc"),
        (",", "d", trimmed(one(parts, "d"))),
        *_roles(parts),
    ]


def _body(parts: list[Subfield]) -> list[Part]:
    units: list[Part] = []
    for code, text in parts:
        if code == "c" and units:
            mark, unit_code, unit = units[-1]
            units[-1] = (mark, unit_code, f"{trimmed(unit)} ({trimmed(text).strip('()')})")
        elif code in "abck":
            units.append((".", ("k" if code == "k" else "b") if units else "a", bare(text)))
    return units + _roles(parts)


def _meeting(parts: list[Subfield]) -> list[Part]:
    units = [(".", "e" if place else "a", text) for place, text in _numbered(parts, "ab")]
    details = (("e", "n"), ("d", "d"), ("c", "c"))
    return units + parenthesised([(" :", new, trimmed(one(parts, own))) for own, new in details])


def _numbered(parts: list[Subfield], codes: str) -> list[tuple[int, str]]:
    return list(enumerate(trimmed(text) for code, text in parts if code in codes))


def _roles(parts: list[Subfield]) -> list[Part]:
    return [(",", "e", bare(text)) for code, text in parts if code == "e"]

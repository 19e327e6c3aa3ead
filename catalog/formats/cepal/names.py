"""People, institutions and meetings."""

import re
from typing import NamedTuple

from catalog.formats.cepal.countries import place_name
from catalog.formats.cepal.levels import ANALYTIC, BLOCKS, SERIAL, Block
from catalog.formats.common.isis_values import Occurrences, lead, without_brackets
from catalog.formats.common.marc_areas import add_body, add_person
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.records.description import joined
from catalog.records.record import Field

_TRAILING_ROLE = re.compile(
    r"(?:, ?| \()((?:adapt|asist|colab|comp|consult|coord|dir|eds?|fot|il|ilus|introd|pr[oó]l|red"
    r"|rev|sel|supervis|tr|trad)\.?|(?:compil|coordin|ilustr)adora?|(?:edi|direc|traduc)tora?)\)?$"
)
_BARE_INITIAL = re.compile(r"(?<=[ .])[A-ZÁÉÍÓÚÑ]$")
_ACRONYM = re.compile(r" -([^\W\d][^-]{0,24})-(?=$|[.,; ])")
_MEETING_NUMBER = re.compile(r", ?([0-9]{1,3})[oaºª°]?\.?$")


class Person(NamedTuple):
    name: str
    dates: str
    role: str


def read_person(field: Field) -> Person:
    """From `Moya Pons^bFrank^r1944-, prol` or `Dobrusin, Aníbal, colab`."""
    name = without_brackets(joined(", ", lead(field), *field.all("b")))
    details = [
        detail
        for text in field.all("r", "f", "h")
        for part in text.split(",")
        if (detail := part.strip(" ()"))
    ]
    if trailing := _TRAILING_ROLE.search(name):
        name = name[: trailing.start()]
        details.append(trailing[1])
    dates = [each for each in details if any(map(str.isdigit, each))]
    roles = [each for each in details if not any(map(str.isdigit, each))]
    # CEPAL drops the full stop that would end a field, even after an initial.
    return Person(_BARE_INITIAL.sub(r"\g<0>.", name), ", ".join(dates), ", ".join(roles))


def body_name(field: Field) -> str:
    return _ACRONYM.sub("", without_brackets(joined(". ", *field.all())))


def acronyms(found: Occurrences) -> tuple[str, ...]:
    names = found.texts("052", *(block.bodies for block in BLOCKS))
    return tuple(dict.fromkeys(each for name in names for each in _ACRONYM.findall(name)))


def author_names(found: Occurrences, block: Block) -> list[str]:
    persons = map(read_person, found.fields(block.persons))
    return [
        *(joined(", ", each.name, each.role) for each in persons),
        *map(body_name, found.fields(block.bodies)),
    ]


def add_names(marc: MarcBuilder, found: Occurrences, block: Block, host: Block | None) -> None:
    """The first author heads the record; an editor or compiler does not, nor a serial's body."""
    persons = [read_person(field) for field in found.fields(block.persons)]
    main = next((each for each in persons if not each.role), None)
    for person in persons:
        add_person(marc, "100" if person is main else "700", *person)
    for place, field in enumerate(found.fields(block.bodies)):
        heads = place == 0 and not persons and block is not SERIAL
        add_body(marc, "110" if heads else "710", body_name(field))
    named = set(map(body_name, found.fields(block.bodies)))
    # The authors of an analytic's host are named in its source.
    for other in (each for each in BLOCKS if each not in (block, host)):
        for field in found.fields(other.persons):
            add_person(marc, "700", *read_person(field), analytic=other is ANALYTIC)
        for name in map(body_name, found.fields(other.bodies)):
            if name not in named:
                add_body(marc, "710", name)
    for field in found.fields("087"):
        add_person(marc, "700", *read_person(field))
    for name, dates, role in map(read_person, found.fields("160")):
        add_person(marc, "700", name, dates, role or "dir. de tesis")
    _add_meetings(marc, found)


def _add_meetings(marc: MarcBuilder, found: Occurrences) -> None:
    when = found.text("056") or found.text("057")[:4]
    where = joined(", ", found.text("054"), place_name(found.text("055")))
    for typed in found.texts("053"):
        numbered = _MEETING_NUMBER.search(typed)
        name = without_brackets(typed[: numbered.start()] if numbered else typed)
        # A name typed as a whole heading already has its date and place.
        details = (
            ()
            if name.endswith(")")
            else (("n", numbered and numbered[1]), ("d", when), ("c", where))
        )
        parts = [(code, text) for code, text in details if text]
        qualifiers = [
            (code, ("" if at else "(") + text + (" :" if at < len(parts) - 1 else ")"))
            for at, (code, text) in enumerate(parts)
        ]
        if name.strip():
            marc.add("711", "2 ", ("a", name), *qualifiers)
    if "053" not in found:
        marc.note(joined(", ", where, when), "Reunión")
    for field in found.fields("052"):
        add_body(marc, "710", body_name(field), "patroc.")

"""A mapping of ISIS tags as the rows of a form, and back."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from catalog.files.source import TableField
from catalog.formats.isis import ROLES, Pick, TagMapping, sample_values
from catalog.formats.isis.survey import Usage, survey
from catalog.records.record import Record

_SAMPLES = 3
_SAMPLE_LENGTH = 90


@dataclass(slots=True)
class Choice:
    """One list on the form. A pick that has two roles has two lists."""

    name: str
    pick: Pick
    label: str
    role: str
    sample: str


@dataclass(slots=True)
class TagRow:
    tag: str
    name: str
    samples: list[str]
    choices: list[Choice] = field(default_factory=list)
    subfields: list[Choice] = field(default_factory=list)  # those with no role yet, folded away

    @property
    def has_chosen_subfield(self) -> bool:
        return any(each.role for each in self.subfields)


def widened(mapping: TagMapping, fields: Sequence[TableField]) -> TagMapping:
    """With the fields that a newer file has, and the names that its FDT gives."""
    table = {each.tag: each for each in fields}
    table |= {each.tag: each for each in mapping.fields if each.name or each.tag not in table}
    return replace(mapping, fields=tuple(table[tag] for tag in sorted(table, key=_tag_order)))


def tag_rows(mapping: TagMapping, sample: Sequence[Record]) -> list[TagRow]:
    usages, values = survey(sample), sample_values(sample)
    table = {each.tag: each for each in mapping.fields}
    mapped: dict[str, list[tuple[Pick, str]]] = defaultdict(list)
    for role in ROLES:
        for pick in mapping.picks(role):
            mapped[pick.tag].append((pick, role))
    rows = []
    for tag in sorted(filter(str.isdecimal, {*usages, *table, *mapped}), key=_tag_order):
        listed, usage = table.get(tag, TableField(tag, "")), usages.get(tag, Usage(tag))
        shown = mapped[tag] or [(Pick(tag), "")]
        others = [Pick(tag), *(Pick(tag, (code,)) for code in sorted(usage.codes))]
        taken = {pick for pick, _ in shown}
        spare = [(pick, "") for pick in others if pick not in taken and any(usage.codes)]
        choices = [
            _choice(f"{tag}-{at}", pick, role, listed, usage)
            for at, (pick, role) in enumerate([*shown, *spare])
        ]
        samples = [_shortened(each) for each in values.get(tag, [])[:_SAMPLES]]
        rows.append(TagRow(tag, listed.name, samples, choices[: len(shown)], choices[len(shown) :]))
    return rows


def as_posted(
    mapping: TagMapping, rows: Sequence[TagRow], posted: Mapping[str, object]
) -> TagMapping:
    """Sets the rows' roles too. Picks keep their order of preference; a new one goes by its tag."""
    chosen: dict[str, list[Pick]] = defaultdict(list)
    for choice in (each for row in rows for each in (*row.choices, *row.subfields)):
        role = str(posted.get(choice.name, choice.role))
        choice.role = role if role in ROLES else ""
        if choice.role:
            chosen[role].append(choice.pick)
    roles = {}
    for role, picks in chosen.items():
        ordered = [pick for pick in mapping.picks(role) if pick in picks]
        for pick in picks:
            if pick not in ordered:
                later = (at for at, each in enumerate(ordered) if int(each.tag) > int(pick.tag))
                ordered.insert(next(later, len(ordered)), pick)
        roles[role] = tuple(ordered)
    return replace(mapping, roles=roles)


def _choice(name: str, pick: Pick, role: str, listed: TableField, usage: Usage) -> Choice:
    if not pick.codes:
        return Choice(name, pick, "", role, "")
    names = dict(listed.subfields)
    label = ", ".join(filter(None, (names.get(code, "") for code in pick.codes)))
    sample = next((text for each in usage.fields for text in each.all(*pick.codes)), "")
    return Choice(name, pick, label, role, _shortened(sample))


def _shortened(text: str) -> str:
    return text if len(text) <= _SAMPLE_LENGTH else text[:_SAMPLE_LENGTH] + "…"


def _tag_order(tag: str) -> tuple[int, str]:
    return len(tag), tag

"""What a sample of records shows about each tag."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from catalog.formats.common.value_kinds import Values
from catalog.records.record import Field, Record

_SHOWN_VALUES = 5
_SHOWN_LENGTH = 200


@dataclass(slots=True)
class Usage:
    tag: str
    fields: list[Field] = field(default_factory=list)
    records: set[int] = field(default_factory=set)  # places in the sample
    codes: Counter[str] = field(default_factory=Counter)

    @property
    def main_code(self) -> str:
        """The subfield that most occurrences begin with."""
        starts = Counter(each.subfields[0][0] for each in self.fields)
        return starts.most_common(1)[0][0] if starts else ""

    def texts(self, code: str | None = None) -> list[str]:
        wanted = self.main_code if code is None else code
        return [text for each in self.fields for text in each.all(wanted)]

    def values(self, code: str | None = None) -> Values:
        return Values(self.texts(code))

    def share(self, test: Callable[[str], object], code: str | None = None) -> float:
        return self.values(code).share(test)

    @property
    def variety(self) -> float:
        return self.values().variety


def survey(sample: Sequence[Record]) -> dict[str, Usage]:
    """The tags that hold text, in numerical order."""
    usages: dict[str, Usage] = {}
    for place, record in enumerate(sample):
        for each in record.fields:
            if each.text:
                usage = usages.setdefault(each.tag, Usage(each.tag))
                usage.fields.append(each)
                usage.records.add(place)
                usage.codes.update(code for code, _ in each.subfields)
    return {tag: usages[tag] for tag in sorted(usages, key=lambda tag: (len(tag), tag))}


def sample_values(sample: Sequence[Record]) -> dict[str, list[str]]:
    """A few different values of each tag, for a mapping screen."""
    return {
        tag: list(dict.fromkeys(f.value[:_SHOWN_LENGTH] for f in usage.fields))[:_SHOWN_VALUES]
        for tag, usage in survey(sample).items()
    }

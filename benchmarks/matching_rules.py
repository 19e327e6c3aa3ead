"""Precision and recall of the matching rules, grouping records in memory as an import would.

    python -m benchmarks.matching_rules PAIRS_FOLDER [--shuffle SEED]

The folder holds `records.jsonl.gz` (MARC-in-JSON) and `labels.csv` (id1, id2, label).
"""

import argparse
import csv
import gzip
import json
import random
import string
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from catalog.matching.editions.grouping import choose_title
from catalog.matching.editions.keys import candidate_keys
from catalog.matching.editions.profile import Profile, make_profile
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.description import Description, Name
from catalog.records.record import Field, Record

TITLES_PER_KEY = 20


class Pair(NamedTuple):
    one: str
    other: str
    same: bool


class Accuracy(NamedTuple):
    right: int
    wrong: int
    missed: int

    @property
    def precision(self) -> float:
        return self.right / max(self.right + self.wrong, 1)

    @property
    def recall(self) -> float:
        return self.right / max(self.right + self.missed, 1)


class MemoryCatalogue:
    """Stands in for the database's titles and key table."""

    def __init__(self) -> None:
        self.members: dict[int, list[Profile]] = {}
        self.reviews = 0
        self._blocks: defaultdict[int, list[int]] = defaultdict(list)
        self._merged_into: list[int] = []

    def add(self, profile: Profile) -> int:
        """The record's title. Pass it to `current` after later records, which may merge it."""
        keys = candidate_keys(profile)
        found = {self.current(each) for key in keys for each in self._blocks[key]}
        choice = choose_title(profile, {each: self.members[each] for each in found})
        title_id = choice.join
        if title_id is None:
            title_id = len(self._merged_into)
            self._merged_into.append(title_id)
            self.members[title_id] = []
        for other in choice.merge:
            self.members[title_id] += self.members.pop(other)
            self._merged_into[other] = title_id
        if profile not in self.members[title_id]:
            self.members[title_id].append(profile)
        for block in map(self._blocks.__getitem__, keys):
            if len(block) < TITLES_PER_KEY and title_id not in block:
                block.append(title_id)
        self.reviews += len(choice.review)
        return title_id

    def current(self, title_id: int) -> int:
        while self._merged_into[title_id] != title_id:
            title_id = self._merged_into[title_id]
        return title_id

    def group(self, profiles: Mapping[str, Profile]) -> dict[str, int]:
        first_titles = {name: self.add(profile) for name, profile in profiles.items()}
        return {name: self.current(title_id) for name, title_id in first_titles.items()}


def read_descriptions(folder: Path) -> Iterator[tuple[str, Description]]:
    with gzip.open(folder / "records.jsonl.gz") as lines:
        for stored in map(json.loads, lines):
            fields = [_field(*item) for each in stored["fields"] for item in each.items()]
            record = Record(fields, stored["leader"])
            yield record.value("001"), describe(Crosswalked(record))


def _field(tag: str, value: Any) -> Field:
    if isinstance(value, str):
        return Field(tag, value)
    subfields = [item for each in value["subfields"] for item in each.items()]
    return Field.marc(tag, value["ind1"] + value["ind2"], subfields)


def read_pairs(folder: Path) -> list[Pair]:
    with (folder / "labels.csv").open(newline="", encoding="utf-8") as rows:
        return [Pair(row["id1"], row["id2"], row["label"] == "1") for row in csv.DictReader(rows)]


def accuracy(pairs: Sequence[Pair], titles: Mapping[str, int]) -> Accuracy:
    outcomes = [(titles[pair.one] == titles[pair.other], pair.same) for pair in pairs]
    return Accuracy(*map(outcomes.count, ((True, True), (True, False), (False, True))))


def time_a_crowd(size: int, step: int) -> Iterator[float]:
    """Microseconds a record for each `step` of different books that are all called Antología."""
    chance = random.Random(0)
    catalogue = MemoryCatalogue()
    for _ in range(size // step):
        started = time.process_time()
        for _ in range(step):
            surname = "".join(chance.choices(string.ascii_lowercase, k=8))
            description = Description(
                title_proper="Antología",
                authors=[Name(f"{surname}, Ana")],
                publishers=[chance.choice(("Losada", "Colihue", "Kapelusz"))],
                year=chance.randrange(1990, 2000),
            )
            catalogue.add(make_profile(description))
        yield (time.process_time() - started) * 1e6 / step


def main() -> None:
    parser = argparse.ArgumentParser(description="Precision and recall of the matching rules.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="import in a random order")
    arguments = parser.parse_args()
    descriptions = list(read_descriptions(arguments.folder))
    if arguments.shuffle is not None:
        random.Random(arguments.shuffle).shuffle(descriptions)

    started = time.process_time()
    profiles = {name: make_profile(description) for name, description in descriptions}
    profiled = time.process_time()
    catalogue = MemoryCatalogue()
    titles = catalogue.group(profiles)
    grouped = time.process_time()

    microseconds_each = 1e6 / len(profiles)
    print(f"{len(profiles)} records, {len(catalogue.members)} titles, {catalogue.reviews} reviews")
    print(f"profile: {(profiled - started) * microseconds_each:.0f} µs a record")
    print(f"keys and choice: {(grouped - profiled) * microseconds_each:.0f} µs a record")
    pairs = read_pairs(arguments.folder)
    for name, part in (("tuning half", pairs[::2]), ("other half", pairs[1::2]), ("all", pairs)):
        found = accuracy(part, titles)
        print(f"{name}: precision {found.precision:.4f}, recall {found.recall:.4f}, {found}")
    steps = ", ".join(f"{each:.0f}" for each in time_a_crowd(5000, 1000))
    print(f"5,000 called Antología, by thousands: {steps} µs a record")


if __name__ == "__main__":
    main()

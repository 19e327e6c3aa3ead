"""Matching and known-item search on real data, through the real import."""

import csv
import json
import random
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from benchmarks.sandbox import DATA, Sandbox, scratch_folder
from benchmarks.timing import Visitor, report
from catalog.records.text import fold, folded_phrase, words

_REAL_FILES = (
    "koha/BIB_500REG_1.mrc",
    "cepal-bariloche/fb.iso",
    "cepal-abcd/biblo.mst",
    "bibun-books/bibun.txt",
    "catalis/biblio.mst",
    "marc-abcd/marc.mst",
    "gpo/bench.mrc.gz",
)
_TITLES_A_FILE = 200


def matching() -> None:
    with scratch_folder() as folder:
        sandbox = Sandbox(folder)
        sandbox.fichero("add_organisation", "pairs", "Pairs")
        records = DATA / "pairs" / "records.jsonl.gz"
        sandbox.fichero("import_records", records, "--library=pairs", "--json")
        export = sandbox.fichero("export_records", "--library=pairs", "--to=jsonl", "--output=-")
    lines = map(json.loads, export.output.rstrip("\n").split("\n"))
    titles = {line["control_number"]: line["title_id"] for line in lines}
    with (DATA / "pairs" / "labels.csv").open(encoding="utf-8") as rows:
        outcomes = [
            (titles[row["id1"]] == titles[row["id2"]], row["label"] == "1")
            for row in csv.DictReader(rows)
        ]
    right, wrong, missed = map(outcomes.count, ((True, True), (True, False), (False, True)))
    figures = f"precision {right / (right + wrong):.4f}, recall {right / (right + missed):.4f}"
    report(f"Matching, {len(outcomes)} labelled pairs", figures)


def known_items() -> None:
    """All the files share one catalogue. Editions with the same title count as the right one."""
    chance = random.Random(1)
    with scratch_folder() as folder:
        sandbox = Sandbox(folder)
        for at, name in enumerate(_REAL_FILES):
            sandbox.fichero("add_organisation", f"b{at}", name)
            sandbox.fichero("import_records", DATA / name, f"--library=b{at}", "--json")
        with sandbox.serving() as served:
            visitor = Visitor(served.port)
            for group, libraries in (("Spanish and Portuguese", range(6)), ("GPO", [6])):
                wanted = [each for at in libraries for each in _sample(visitor, f"b{at}", chance)]
                for name, make_query in _QUERIES.items():
                    outcomes = [
                        _outcome(visitor, query, title)
                        for title, surname in wanted
                        if (query := make_query(title, surname, chance))
                    ]
                    right, tied = (outcomes.count(x) / len(outcomes) for x in ("right", "tied"))
                    shares = f"{right:.1%} first, of {len(outcomes)}; {tied:.1%} lost to an equal"
                    report(f"{group}: {name}", shares)


def _sample(visitor: Visitor, library: str, chance: random.Random) -> list[tuple[str, str]]:
    total = json.loads(visitor.get(f"/api/search?library={library}"))["total"]
    found = []
    for place in chance.sample(range(min(total, 9000)), min(total, _TITLES_A_FILE)):
        path = f"/api/search?library={library}&sort=newest&limit=1&offset={place}"
        (hit,) = json.loads(visitor.get(path))["results"]
        found.append((hit["title"], _surname(hit)))
    return found


def _outcome(visitor: Visitor, query: str, title: str) -> str:
    """When nothing is found, the reader follows "did you mean". It is a tie if the first hit is
    another title whose own main title and first author also have every word."""
    answer = json.loads(visitor.get(f"/api/search?{urlencode({'q': query, 'limit': 1})}"))
    if respelled := answer.get("did_you_mean"):
        return _outcome(visitor, respelled, title)
    for hit in answer["results"]:
        if folded_phrase(hit["title"]) == folded_phrase(title):
            return "right"
        if set(words(query)) <= set(words(f"{hit['title'].partition(' : ')[0]} {_surname(hit)}")):
            return "tied"
    return "wrong"


def _surname(hit: dict[str, Any]) -> str:
    return str(next(iter(hit["authors"]), "")).partition(",")[0]


def _long_words(title: str) -> list[str]:
    return [word for word in title.partition(" : ")[0].split() if len(word) > 3 and word.isalpha()]


def _surname_and_two_words(title: str, surname: str, chance: random.Random) -> str:
    usable = _long_words(title)
    return f"{surname} {' '.join(chance.sample(usable, 2))}" if surname and len(usable) > 1 else ""


def _with_a_typo(title: str, surname: str, chance: random.Random) -> str:
    if not (usable := _long_words(title)):
        return ""
    word = chance.choice(usable)
    at = chance.randrange(1, len(word) - 1)
    head, letter, following, tail = word[:at], word[at], word[at + 1], word[at + 2 :]
    slips = (following, following + letter, "x" + following, letter * 2 + following)
    return title.replace(word, head + chance.choice(slips) + tail, 1)


_QUERIES: dict[str, Callable[[str, str, random.Random], str]] = {
    "title": lambda title, surname, chance: title,
    "surname, two words": _surname_and_two_words,
    "the same, unaccented": lambda *given: fold(_surname_and_two_words(*given)),
    "title with a typo": _with_a_typo,
}

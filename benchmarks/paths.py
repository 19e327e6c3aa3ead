import random
from collections.abc import Callable, Iterator, Sequence
from urllib.parse import urlencode

from benchmarks.generator import DISTRICTS, Network, skewed, word


class Paths:
    """What readers ask for. No search is given twice."""

    def __init__(self, network: Network, title_ids: Sequence[str], seed: int) -> None:
        self._network, self._title_ids, self._chance = network, title_ids, random.Random(seed)
        self._given: set[str] = set()

    def mixed(self) -> Iterator[str]:
        kinds: list[Callable[[], str]] = [self.results, self.title, self.suggestion]
        while True:
            yield self._chance.choices([*kinds, self.home, self.browse], (40, 30, 15, 10, 5))[0]()

    def results(self) -> str:
        """A third each: a known item, a common word, and a common word with a filter."""
        chance = self._chance
        edition = self._network.edition(chance.randrange(self._network.titles))
        common = {"q": word(skewed(chance, 1000))}
        narrowing = chance.choice(
            (
                {"library": f"e{chance.randrange(self._network.schools)}"},
                {"district": f"d{chance.randrange(DISTRICTS)}"},
                {"year": str(edition.year)},
                {"subject": edition.subjects[0]},
            )
        )
        known = {"q": f"{edition.surname} {edition.title}"}
        path = "/search?" + urlencode(chance.choice((known, common, common | narrowing)))
        if path in self._given:
            return self.results()
        self._given.add(path)
        return path

    def home(self) -> str:
        school = self._chance.randrange(self._network.schools)
        district = self._chance.randrange(DISTRICTS)
        page = self._chance.randint(1, 20)
        return self._chance.choice(
            ("/", f"/search?page={page}", f"/libraries/e{school}/", f"/libraries/d{district}/")
        )

    def suggestion(self) -> str:
        edition = self._network.edition(self._chance.randrange(self._network.titles))
        text = self._chance.choice((edition.title, edition.title, edition.surname))
        return "/suggest?" + urlencode({"q": text[: self._chance.randint(3, 14)]})

    def title(self) -> str:
        return f"/titles/{self._chance.choice(self._title_ids)}"

    def browse(self) -> str:
        """A third each: a letter, the first letters of a word, and a whole word."""
        kind = self._chance.choice(("author", "title", "subject", "series"))
        start = word(self._chance.randrange(5000))[: self._chance.choice((1, 4, 20))]
        return f"/browse/{kind}?" + urlencode({"start": start})

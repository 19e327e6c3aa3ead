"""What two records plainly have in common, which decides how much a difference matters."""

from typing import NamedTuple

from catalog.matching.profile import Profile
from catalog.matching.wording import same_name

# Leaflets agree in length by chance.
_FEWEST_TELLING_PAGES = 5


class Shared(NamedTuple):
    identifier: bool
    year: bool
    pages: bool
    publisher: bool

    @property
    def printing(self) -> bool:
        """Enough to say that both were printed from the same pages."""
        return self.identifier or (self.year and self.pages)


def shared_by(a: Profile, b: Profile) -> Shared:
    return Shared(
        identifier=not set(a.isbns + a.issns).isdisjoint(b.isbns + b.issns),
        year=a.year == b.year != 0,
        pages=a.pages == b.pages >= _FEWEST_TELLING_PAGES,
        publisher=any_same_name(a.publishers, b.publishers),
    )


def any_same_name(some: tuple[str, ...], others: tuple[str, ...]) -> bool:
    return any(same_name(one, other) for one in some for other in others)

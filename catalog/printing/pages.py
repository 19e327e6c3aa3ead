"""The frame that listings and tables share: a title, a running head and page numbers."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.printing.typesetting import MM, Line, Pdf, Style, clipped, wrap

MARGIN = 16 * MM
_TITLE, _DETAIL, _RUNNING = Style(15, bold=True), Style(9.5), Style(7.5)
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")


class Heading(NamedTuple):
    title: str
    organisation: str
    details: Sequence[str] = ()

    @property
    def lines(self) -> list[str]:
        return [self.title, self.organisation, *filter(None, self.details)]


class Pages:
    """Text that flows down numbered pages. `top` is where the next line goes."""

    def __init__(self, heading: Heading, size: tuple[float, float]) -> None:
        self.pdf = Pdf(f"{heading.title} · {heading.organisation}", size)
        self.room = self.pdf.width - 2 * MARGIN
        self.top = MARGIN
        self._heading, self._number = heading, 1
        self.flow(wrap(heading.title, _TITLE, self.room))
        for detail in heading.lines[1:]:
            self.flow(wrap(detail, _DETAIL, self.room))
        self.top += 4 * MM

    def make_room(self, height: float, guide: str = "") -> bool:
        """Turns the page unless so much fits, and says if it did. `guide` heads the new page."""
        if self.top + height <= self.pdf.height - MARGIN:
            return False
        self._close_page()
        self._number += 1
        self.top = MARGIN + 2 * MM
        self.pdf.write_lines(clipped(guide, _RUNNING, self.room), MARGIN, MARGIN - 5 * MM)
        if guide:
            self.pdf.rule(MARGIN, MARGIN - MM, self.room)
        return True

    def flow(self, lines: list[Line], guide: str = "") -> None:
        for line in lines:
            self.make_room(line.style.leading, guide)
            self.pdf.write(line, MARGIN, self.top)
            self.top += line.style.leading

    def finish(self) -> bytes:
        self._close_page()
        return self.pdf.finish()

    def _close_page(self) -> None:
        top = self.pdf.height - MARGIN + 3 * MM
        name = f"{self._heading.title} · {self._heading.organisation}"
        self.pdf.write_lines(clipped(name, _RUNNING, self.room - 25 * MM), MARGIN, top)
        number = _("Page %(number)s") % {"number": self._number}
        self.pdf.write_lines(clipped(number, _RUNNING, 25 * MM), MARGIN + self.room, top, align=1)
        self.pdf.turn_page()


def plain_text(heading: Heading, lines: Iterable[str]) -> bytes:
    """UTF-8 with no page breaks and a paragraph a line, so that a word processor can reflow it."""
    every = (*heading.lines, "", *lines)
    return "".join(f"{_CONTROLS.sub(' ', line).rstrip()}\n" for line in every).encode()

"""A listing on A4 pages, or as plain text."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from catalog.printing.listings import Entry, Listing
from catalog.printing.pages import MARGIN, Heading, Pages, plain_text
from catalog.printing.progress import Progress
from catalog.printing.typesetting import A4, MM, Line, Style, height_of, wrap
from catalog.records.description import joined

_SECTION, _LEAD = Style(11, bold=True), Style(9, bold=True)
_BODY, _SMALL = Style(9), Style(8)
_WIDEST_MARK = 32 * MM
# An entry up to this high is kept on one page.
_KEPT_TOGETHER = 45 * MM


def listing_pdf(heading: Heading, listing: Listing, progress: Progress) -> bytes:
    pages = Pages(heading, A4)
    placed = [
        (section.heading, place == 0, entry)
        for section in listing.sections
        for place, entry in enumerate(section.entries)
    ]
    marks = [wrap(entry.mark, _BODY, _WIDEST_MARK) for *_place, entry in placed]
    indent = max((line.width for mark in marks for line in mark), default=0) + 3 * MM
    for (section, is_first, entry), mark in zip(progress.over(placed), marks, strict=True):
        lines = _lines_of(entry, pages.room, indent)
        guide = section or joined(" · ", entry.mark, entry.lead)
        title = wrap(section, _SECTION, pages.room) if is_first else []
        pages.top += 2 * MM if title else 0
        needed = max(height_of(title + lines) + MM, height_of(title + mark))
        pages.make_room(min(needed, _KEPT_TOGETHER), guide)
        pages.flow(title, guide)
        pages.top += MM if title else 0
        pages.pdf.write_lines(mark, MARGIN + indent - 3 * MM, pages.top, align=1)
        pages.flow(lines, guide)
        pages.top += max(height_of(mark) - height_of(lines), 0) + 1.8 * MM
    if listing.topics:
        _write_index(pages, listing.topics)
    return pages.finish()


def listing_text(heading: Heading, listing: Listing) -> bytes:
    return plain_text(heading, _text_lines(listing))


def _lines_of(entry: Entry, room: float, indent: float) -> list[Line]:
    lines = wrap(entry.lead, _LEAD, room, indent, indent)
    for place, text in enumerate(entry.paragraphs):
        lines += wrap(text, _SMALL if place else _BODY, room, indent, indent)
    for text in entry.places:
        lines += wrap(text, _SMALL, room, indent + 4 * MM, indent + 8 * MM)
    return lines


def _write_index(pages: Pages, topics: list[str]) -> None:
    title, explanation = _index_heading()
    pages.make_room(pages.pdf.height)
    pages.flow(wrap(title, _SECTION, pages.room) + wrap(explanation, _SMALL, pages.room))
    pages.top += 2 * MM
    for topic in topics:
        pages.flow(wrap(topic, _BODY, pages.room, rest=6 * MM), title)


def _index_heading() -> tuple[str, str]:
    return _("Index of topics"), _("The numbers are those of the entries.")


def _text_lines(listing: Listing) -> Iterator[str]:
    for heading, entries in listing.sections:
        if heading:
            yield from (heading, "=" * min(len(heading), 78), "")
        for entry in entries:
            yield f"{entry.mark:<7} {entry.lead}"
            yield from (f"{'':<7} {text}" for text in (*entry.paragraphs, *entry.places))
            yield ""
    if listing.topics:
        title, explanation = _index_heading()
        yield from (title, "=" * len(title), explanation, "", *listing.topics)

"""Breaks text into lines and draws them. Text is never read as markup."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from arabic_reshaper import ArabicReshaper
from bidi import get_display
from reportlab.pdfgen.canvas import Canvas

from catalog.printing import fonts

MM = 72 / 25.4
A4 = (210 * MM, 297 * MM)
A4_LANDSCAPE = (A4[1], A4[0])
_RIGHT_TO_LEFT = re.compile("[\u0590-\u06ff\ufb1d-\ufdff\ufe70-\ufefc]")
_ARABIC = ArabicReshaper({"delete_harakat": False, "support_ligatures": False})
# The fonts come in one weight, so bold is an outline of this share of the size.
_BOLD_STROKE = 0.035


class Style(NamedTuple):
    size: float
    bold: bool = False

    @property
    def leading(self) -> float:
        return self.size * 1.28


class Line(NamedTuple):
    text: str  # printable
    style: Style
    indent: float = 0

    @property
    def width(self) -> float:
        return fonts.width(self.text) * self.style.size


def wrap(text: str, style: Style, room: float, first: float = 0, rest: float = 0) -> list[Line]:
    """`first` and `rest` are indents. A word that is wider than a line is broken."""
    lines: list[Line] = []
    words: list[str] = []
    space, used = fonts.width(" ") * style.size, first
    for word in _pieces(text, (room - max(first, rest)) / style.size):
        length = fonts.width(word) * style.size
        if words and used + length > room:
            lines.append(Line(" ".join(words), style, rest if lines else first))
            words, used = [], rest
        words.append(word)
        used += length + space
    if words:
        lines.append(Line(" ".join(words), style, rest if lines else first))
    return lines


def clipped(text: str, style: Style, room: float, most: int = 1, indent: float = 0) -> list[Line]:
    """At most so many lines, ending in an ellipsis if there was more."""
    lines = wrap(text, style, room, indent, indent)
    if len(lines) > most:
        last = lines[most - 1]
        while last.text and last.width + style.size > room - indent:
            last = last._replace(text=last.text[:-1])
        lines[most - 1 :] = [last._replace(text=f"{last.text.rstrip()}…")]
    return lines


def _pieces(text: str, room: float) -> Iterator[str]:
    if _RIGHT_TO_LEFT.search(text):
        text = _ARABIC.reshape(text)
    for word in fonts.printable(text).split():
        start, used = 0, 0.0
        if fonts.width(word) > room:
            for place, character in enumerate(word):
                if place > start and used + fonts.width(character) > room:
                    yield word[start:place]
                    start, used = place, 0.0
                used += fonts.width(character)
        yield word[start:]


class Pdf:
    """Positions are in points from the page's top left corner."""

    def __init__(self, title: str, size: tuple[float, float]) -> None:
        self.width, self.height = size
        self._file = io.BytesIO()
        self.canvas = Canvas(self._file, size, initialFontName=fonts.registered(fonts.MAIN))
        self.canvas.setTitle(fonts.printable(title))
        self.canvas.setCreator("Fichero")
        self.canvas.setViewerPreference("PrintScaling", "None")

    def write(self, line: Line, left: float, top: float, align: float = 0) -> None:
        """`align` is the share of the line that lies before `left`: 0.5 centres it."""
        size, text = line.style.size, line.text
        if _RIGHT_TO_LEFT.search(text):
            text = str(get_display(text, base_dir="L"))
        start = left + line.indent - (line.width * align if align else 0)
        pen = self.canvas.beginText(start, self.height - top - size)
        if line.style.bold:
            self.canvas.setLineWidth(size * _BOLD_STROKE)
            pen.setTextRenderMode(2)
        for font, run in fonts.runs(text):
            pen.setFont(font, size)
            pen.textOut(run)
        pen.setTextRenderMode(0)
        self.canvas.drawText(pen)

    def write_lines(self, lines: list[Line], left: float, top: float, align: float = 0) -> float:
        """Returns the top of what may follow."""
        for line in lines:
            self.write(line, left, top, align)
            top += line.style.leading
        return top

    def rule(self, left: float, top: float, across: float, down: float = 0) -> None:
        self.canvas.setLineWidth(0.25)
        self.canvas.line(left, self.height - top, left + across, self.height - top - down)

    def outline(self, left: float, top: float, across: float, down: float) -> None:
        self.canvas.setLineWidth(0.25)
        self.canvas.rect(left, self.height - top - down, across, down)

    def turn_page(self) -> None:
        self.canvas.showPage()

    def finish(self) -> bytes:
        with fonts.EMBEDDING:
            self.canvas.save()
        return self._file.getvalue()


def height_of(lines: list[Line]) -> float:
    return sum(line.style.leading for line in lines)

"""Tells a table's books from its totals, section titles, signatures and page headers."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from catalog.files.tables.headings import BOOK_ROLES, PERSON_ROLES
from catalog.files.tables.sheets import Row
from catalog.formats.spreadsheet.cells import is_ditto, is_placeholder, without_thousands
from catalog.formats.spreadsheet.choices import MASK, SheetChoices
from catalog.formats.spreadsheet.columns import Column
from catalog.formats.spreadsheet.labels import is_telling
from catalog.formats.spreadsheet.regions import Region, filled
from catalog.records.problems import gettext_noop
from catalog.records.text import fold, folded_phrase

ROW_KINDS = {
    "book": gettext_noop("A book"),
    "continuation": gettext_noop("More of the title above"),
    "heading": gettext_noop("Headings"),
    "section": gettext_noop("A section title"),
    "total": gettext_noop("A total"),
    "note": gettext_noop("Other text"),
    "empty": gettext_noop("Empty"),
}
_TOTAL = re.compile(r"(?:sub ?)?tot(?:al(?:es|s)?|ais)\b|suma\b|soma\b|(?:cantidad|grand) total")
_OF_A_TOTAL = re.compile(
    r"(?:\b(?:sub|(?:sub)?tot\w+|suma|soma|cantidad|grand|general|geral|parcial|final|del?|en|la|el|of"
    r"|libros|livros|llibres|books|ejemplares|exemplares|exemplars|copies|titulos|volumenes|obras"
    r"|biblioteca|inventario|acervo|pagina|hoja|estante|seccion|[0-9]+)\b ?)+"
)
_OF_BOOKS = re.compile(r"\b(?:libros|livros|llibres|ejemplares|exemplares|titulos|volumenes)\b")
_NOTE = re.compile(
    r"_{4}|\.{6}|^(?:firma|assinatura|signature|sello|aclaracion|v\W?o?\W? ?b\W?o?\b)"
    r"(?:\W*$|\W*:| del? | d[ao] )"
    r"|^(?:directora?|diretora?|bibliotecari[oa]|responsable|fecha|data|notas?|observaciones"
    r"|(?:elaborado|revisado|realizado|impreso|actualizado)\b[^:]{0,10})\W*(?::|$)"
    r"|^(?:pag(?:ina|e)?\.?|hoja) ?[0-9]+(?: ?(?:de|of|/) ?[0-9]+)?$"
    r"|^[\w ]{0,30},? ?[0-9]{1,2} de [a-z]+ del? [0-9]{4}\.?$"
)
_JOINING = r"(?:de|del|do|da|dos|das|y|e|i|en|em|con|com|para|la|el|los|las|of|the|and)"
_ARTICLE = re.compile(r"(?:el|la|los|las|un|una|o|a|os|as|um|uma|the|els|les) ", re.IGNORECASE)
_DESCRIBING = BOOK_ROLES.keys() - {"title"}
_UNUSED_NUMBERS = 3  # so many numbered rows at the end were numbered in advance


class RowKind(NamedTuple):
    kind: str  # a key of ROW_KINDS
    is_doubtful: bool = False


def sort_rows(
    region: Region, rows: list[Row], columns: Sequence[Column], choices: SheetChoices
) -> dict[int, RowKind]:
    """By row number, every row that is not plainly a book."""
    sorter, kinds = _Sorter(region, rows, columns), {}
    for at, row in enumerate(rows):
        said = choices.rows.get(region.address(row)) if choices.rows else None
        found = RowKind(said) if said else sorter.kind_of(at)
        sorter.count(row, found.kind)
        if found != ("book", False):
            kinds[row.number] = found
    return kinds


def may_be_a_footer(row: Row) -> bool:
    """Before its columns are known: a row that would only mislead the guess about them."""
    cells = filled(row)
    text = fold(cells[0][:200])
    return len(cells) < 4 and bool(_TOTAL.match(text) or _NOTE.search(text))


class _Sorter:
    def __init__(self, region: Region, rows: list[Row], columns: Sequence[Column]) -> None:
        self.rows, self.roles = rows, [each.role for each in columns]
        self.sums = [0, 0]  # of the copies so far, and of those since the last total or section
        self.title = self.roles.index("title") if "title" in self.roles else -1
        self.captions = {cell for row in region.captions for cell in filled(row)}
        self.heading_rows = [row.cells for row in region.heading_rows]
        titles = columns[self.title].values
        self.has_capital_titles = titles.share(str.isupper) > 0.3
        self.is_wide = 2 * sum(len(filled(row)) > 1 for row in rows) >= len(rows) or (
            len(columns) > 1 and len(rows) < 30
        )
        numbering = ("quantity", "inventory", "barcode", "shelf_code", "copy_detail")
        # Every book has a number here.
        self.always = [
            at for at, c in enumerate(columns) if c.role in numbering and c.values.fill > 0.95
        ]
        titled = [at for at, row in enumerate(rows) if self._cell(row, self.title)]
        self.last_titled = titled[-1] if titled else len(rows)

    def count(self, row: Row, kind: str) -> None:
        if kind == "book":
            typed = (
                self._cell(row, self.roles.index("quantity")) if "quantity" in self.roles else ""
            )
            copies = int(typed) if typed.isdecimal() and len(typed) < 7 else 1
            self.sums = [each + copies for each in self.sums]
        elif kind in ("total", "section"):
            self.sums[1] = 0

    def kind_of(self, at: int) -> RowKind:
        row = self.rows[at]
        cells = {
            place: cell
            for place, cell in enumerate(row.cells)
            if cell and cell != MASK and (place == self.title or not is_placeholder(cell))
        }
        roles = {self._role(place) for place in cells}
        title = cells.get(self.title, "")
        if (
            not any(map(str.isalnum, "".join(row.cells)))
            and len(filled(row)) == 1
            and not is_ditto(title)
        ):
            return RowKind("empty")  # a rule drawn with dashes
        if row.cells in self.heading_rows:
            return RowKind("heading")
        if "export_id" in roles or is_ditto(title):
            return RowKind("book")
        texts = [cell for cell in cells.values() if any(map(str.isalpha, cell))]
        if not title or (len(texts) < 2 and not roles & {"isbn", "year"}):
            if self._is_total(cells, texts):
                return RowKind("total")
            is_numbered = bool(title) and any(place in cells for place in self.always)
            if texts and not is_numbered and all(map(self._is_note, texts)):
                return RowKind("note")
            if len(cells) == len(texts) == 1 and self.title >= 0:
                return self._lone_text(at, *cells.popitem())
        elif 0 < len(texts) < 4 and all(map(self._is_note, texts)):
            return RowKind("note")
        if not title and self.title >= 0:
            is_unused = at > self.last_titled < len(self.rows) - _UNUSED_NUMBERS
            if roles <= {"copy_detail", *PERSON_ROLES} or (
                is_unused and roles <= {"inventory", "barcode", "copy_detail"}
            ):
                return RowKind("empty")
        return RowKind("book")

    def _is_note(self, text: str) -> bool:
        return text in self.captions or bool(_NOTE.search(fold(text[:200])))

    def _is_total(self, cells: dict[int, str], texts: list[str]) -> bool:
        numbers = {without_thousands(cell) for cell in cells.values()}
        adds_up = any(str(each) in numbers for each in self.sums if each > 1)
        if not texts:
            return (
                adds_up and len(cells) == 1 and {self._role(*cells)} <= {"quantity", "copy_number"}
            )
        phrase = folded_phrase(texts[0][:200])
        if not _TOTAL.match(phrase):
            return False
        is_plain = (
            bool(_OF_A_TOTAL.fullmatch(phrase) or _OF_BOOKS.search(phrase))
            or phrase.startswith("sub")
            or ":" in texts[0]
        )
        lacks_number = any(place not in cells for place in self.always)
        return is_plain or adds_up or lacks_number or self.title not in cells

    def _lone_text(self, at: int, place: int, text: str) -> RowKind:
        """A row with one cell is a section title, unless it can be a book that lacks the rest."""
        is_last = at >= self.last_titled
        if place != self.title:
            is_first_cell = not any(self.roles[:place]) or self._role(place) not in _DESCRIBING
            is_inventory = self._role(place) in ("inventory", "barcode") and any(
                map(str.isdigit, text)
            )
            if is_telling(text) or (is_first_cell and not (is_inventory and len(text) < 12)):
                is_sure = is_telling(text) or not any(self.roles[:place])
                return RowKind("section" if is_sure and not is_last else "note")
            return RowKind("book")
        if not self.is_wide:
            return RowKind("book")
        if self.always and at and self._goes_on(at, text):
            return RowKind("continuation", is_doubtful=True)
        stands_out = (text.isupper() and not self.has_capital_titles) or text.endswith(":")
        is_prose = bool(_ARTICLE.match(text)) or text.count(" ") > 2
        signs = is_telling(text) + stands_out + bool(self.always) - is_prose
        if is_last or signs < 1:
            return RowKind("book", is_doubtful=bool(self.always or signs > 0))
        if signs == 1 and not (self.always or text.isupper()):
            return RowKind("book", is_doubtful=True)
        return RowKind("section", is_doubtful=signs == 1)

    def _goes_on(self, at: int, text: str) -> bool:
        """As a title does that a PDF broke over two lines."""
        above = self.rows[at - 1]
        if len(filled(above)) < 2 or self.rows[at].number - above.number > 1:
            return False
        title = fold(self._cell(above, self.title))
        is_broken = re.search(rf"(?:\b{_JOINING}|[-,])$", title) or text[0].islower()
        starts_joined = re.match(r"(?:del?|d[ao]s?|y|e) ", fold(text))
        return bool(
            is_broken
            or starts_joined
            or not (
                title or any(_TOTAL.match(fold(c)) for c in above.cells) or len(filled(above)) < 3
            )
        )

    def _role(self, place: int) -> str:
        return self.roles[place] if place < len(self.roles) else ""

    def _cell(self, row: Row, place: int) -> str:
        return row.cells[place] if 0 <= place < len(row.cells) else ""

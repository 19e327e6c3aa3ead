"""Common A4 sheets of labels. Measures are in millimetres; the grid is centred on the page."""

from typing import NamedTuple

from catalog.printing.typesetting import MM


class Sheet(NamedTuple):
    columns: int
    rows: int
    width: float
    height: float
    gap: float = 0  # between columns

    @property
    def capacity(self) -> int:
        return self.columns * self.rows

    def corner(self, position: int) -> tuple[float, float]:
        """In points. Positions count from 0, row by row."""
        row, column = divmod(position, self.columns)
        left = (210 - self.columns * (self.width + self.gap) + self.gap) / 2
        top = (297 - self.rows * self.height) / 2
        return (left + column * (self.width + self.gap)) * MM, (top + row * self.height) * MM


SHEETS = {
    "65": Sheet(5, 13, 38.1, 21.2, gap=2.5),
    "44": Sheet(4, 11, 48.5, 25.4),
    "40": Sheet(4, 10, 52.5, 29.7),
    "33": Sheet(3, 11, 70, 25.4),
    "24": Sheet(3, 8, 70, 37),
    "24-margins": Sheet(3, 8, 63.5, 33.9, gap=2.5),
    "21": Sheet(3, 7, 63.5, 38.1, gap=2.5),
}

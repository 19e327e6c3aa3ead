"""Keeps a CSV cell from becoming a formula, a number or a date, and undoes that on reading."""

import re

# Excel set to Spanish splits at semicolons, and so overlooks the quotation marks that follow a
# comma: a cell can then also begin after any semicolon or line break.
_FORMULA = re.compile(r"""(^|[;\n])(?=['"]*[=+\-@])|^(?='+[0-9]+$)""")
_GUARDED = re.compile(r"""(^|[;\n])'(?=['"]*[=+\-@])|^'(?='*[0-9]+$)""")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_UNCHANGED_INTEGER = re.compile(r"[1-9][0-9]{0,10}")
_MONTH = r"(?:jan|ene|feb|mar|a[pb]r|may|ju[nl]|aug|ago|sep|set|oct|nov|d[ei]c)[a-z]{0,7}"
_CONVERTED = re.compile(rf"(?=.*[0-9])(?:[-+0-9.,:/%$€() e]|[ap]m|{_MONTH})+", re.IGNORECASE)


def guarded(text: str) -> str:
    """A leading tab is invisible and keeps `00152` as text, but only `'` disarms a formula."""
    text = _FORMULA.sub(r"\g<0>'", text.strip())
    if len(text) < 40 and _CONVERTED.fullmatch(text) and not _UNCHANGED_INTEGER.fullmatch(text):
        return f"\t{text}"
    return text


def unguarded(cell: str) -> str:
    """Takes a trimmed cell. Other programs guard text as `="00152"` or `'00152`."""
    if cell.startswith("=") and (formula := _TEXT_FORMULA.fullmatch(cell)):
        return formula[1].strip()
    return _GUARDED.sub(r"\1", cell) if "'" in cell else cell

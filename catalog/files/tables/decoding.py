"""Finds the encoding of a text table."""

import codecs
import re
from typing import NamedTuple

from catalog.records.problems import Problem, ProblemError, gettext_noop

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Excel's "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)".
_CODE_PAGES = ("cp1252", "cp850", "mac-roman")
_WEIGHTS = dict.fromkeys("áéíóúñ", 3) | dict.fromkeys("ÁÉÍÓÚÑüçãõêôâàè¿¡º°ª“”’–", 1)
_HIGH_BYTES = bytes(range(128, 256))
_LOW_BYTES = bytes(range(128))


class Decoded(NamedTuple):
    text: str
    encoding: str
    problems: list[Problem]


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """A byte-order mark outranks `encoding`."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    name = marked or encoding or _unmarked_utf16(data) or "utf-8"
    try:
        return Decoded(data.decode(name).removeprefix("\ufeff"), name, [])
    except UnicodeError:
        if name == "utf-8" and not encoding:
            return _decode_mixed(data.removeprefix(codecs.BOM_UTF8))
        message = gettext_noop("Some characters are not valid %(encoding)s and are shown as “�”.")
        problem = Problem("table-encoding", message, {"encoding": name})
        return Decoded(data.decode(name, "replace"), name, [problem])
    except LookupError:
        message = gettext_noop("The spreadsheet cannot be read as “%(name)s”: no such encoding.")
        raise ProblemError.of("unknown-encoding", message, name=name) from None


def _unmarked_utf16(data: bytes) -> str:
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) / 4 or min(even, odd) > len(head) / 20:
        return ""
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_mixed(data: bytes) -> Decoded:
    """Rows pasted from another program may be UTF-8 in a file that otherwise is not."""
    valid = len(data.decode(errors="ignore").encode())
    is_mostly_utf8 = valid - len(data.translate(None, _HIGH_BYTES)) > 4 * (len(data) - valid)
    pieces = re.split(rb"([\x80-\xff]+)", data) if is_mostly_utf8 else data.splitlines(True)
    lines = [(piece, _as_utf8(piece)) for piece in pieces]
    accented = b"".join(line for line, text in lines if text is None).translate(None, _LOW_BYTES)
    counts = [accented.count(byte) for byte in _HIGH_BYTES]

    def plausibility(code_page: str) -> int:
        letters = _HIGH_BYTES.decode(code_page, "replace")
        return sum(n * _WEIGHTS.get(each, -1) for n, each in zip(counts, letters, strict=True))

    name = max(_CODE_PAGES, key=plausibility)
    message = gettext_noop(
        "The file does not state its encoding and was read as %(encoding)s. "
        "If the accents look wrong, choose another."
    )
    whole = "".join(line.decode(name, "replace") if text is None else text for line, text in lines)
    return Decoded(whole, name, [Problem("table-encoding", message, {"encoding": name})])


def _as_utf8(line: bytes) -> str | None:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return None

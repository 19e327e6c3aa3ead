"""Finds a file's encoding, and that of each record or field that departs from it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from catalog.files.encodings import charsets, marc8
from catalog.files.encodings.charsets import CODE_PAGES, MARC8, UTF8
from catalog.files.encodings.plausibility import looks_wrong, plausibility, scores

# How much better another reading must score to overrule the file's or the record's encoding.
_MARGIN = 3
# What each character gains when it is read in the encoding that the file declares.
_DECLARED_BONUS = 1.5
_UTF8_LATIN_LETTER = re.compile(rb"\xc3[\x80-\xbf]")
_IMPOSSIBLE = re.compile(r"\ufffd|[ -@][\u0300-\u036f]")  # no character, or an accent on no letter


class Decoded(NamedTuple):
    texts: list[str]
    encodings: frozenset[str] = frozenset()  # those of the texts that were not plain ASCII


_UTF8_CHARACTER = re.compile(rb"[\xc2-\xf4][\x80-\xbf]")
_ONLY_UTF8 = frozenset([UTF8])


class Decoder:
    """`chosen` is obeyed. `native` is the container's own character set, if it has one."""

    def __init__(
        self,
        samples: Sequence[bytes] = (),
        *,
        chosen: str | None = None,
        native: str | None = None,
        declared: str | None = None,
    ) -> None:
        self._chosen = chosen
        self._declared = declared
        self._native = [native] if native else []
        self._reads_escapes = native == MARC8 and chosen in (None, MARC8, UTF8)
        samples = [each for each in samples if not each.isascii()]
        self.was_resaved = not chosen and declared != UTF8 and self._is_resaved(samples)
        if self.was_resaved:
            samples = [charsets.before_resaving(each) for each in samples]
        legacy = [each for each in samples if not _is_mostly_utf8(each)]
        self._legacy = self._best(legacy) if legacy else None
        if chosen:
            self.encoding = chosen
        elif self._legacy and 2 * len(legacy) >= len(samples):
            self.encoding = self._legacy
        else:
            self.encoding = UTF8 if samples else declared or UTF8

    def decode(self, values: list[bytes]) -> Decoded:
        """The fields of one record."""
        if self.was_resaved:
            values = [charsets.before_resaving(each) for each in values]
        joined = b"\n".join(values)
        if not self._has_marc8_in_ascii(joined):
            if joined.isascii():
                return Decoded(list(map(bytes.decode, values)))
            if self.encoding == UTF8 and charsets.is_utf8(joined):
                return Decoded(list(map(bytes.decode, values)), _ONLY_UTF8)
            if self.encoding in CODE_PAGES and (texts := self._in_own_code_page(values, joined)):
                return Decoded(texts, frozenset([self.encoding]))
        usual = self._record_encoding(values)
        readings = [self._read(each, usual) for each in values]
        used = frozenset(encoding for _, encoding in readings if encoding)
        return Decoded([text for text, _ in readings], used)

    def _in_own_code_page(self, values: list[bytes], joined: bytes) -> list[str] | None:
        """The usual case, judged whole: nothing in the record hints at another encoding."""
        if _UTF8_CHARACTER.search(joined):
            return None
        text = charsets.decode(joined, self.encoding)
        texts = text.split("\n")
        return texts if len(texts) == len(values) and not looks_wrong(text) else None

    def _has_marc8_in_ascii(self, data: bytes) -> bool:
        """Converters to UTF-8 often leave MARC-8's escape sequences behind."""
        return self._reads_escapes and (
            (0x1B in data and marc8.has_escapes(data))
            or (self.encoding == MARC8 and b"&#x" in data)
        )

    def _record_encoding(self, values: list[bytes]) -> str:
        if self._chosen and self._chosen != UTF8:
            return self._chosen
        legacy = [each for each in values if not _is_mostly_utf8(each)]
        if not legacy:
            return self._legacy or CODE_PAGES[0]
        return self._overruling(legacy, self._legacy) if self._legacy else self._best(legacy)

    def _read(self, value: bytes, usual: str) -> tuple[str, str]:
        if value.isascii():
            return marc8.decode(value) if self._has_marc8_in_ascii(value) else value.decode(), ""
        if usual == self._chosen:
            return charsets.decode(value, usual), usual
        if charsets.is_utf8(value):
            text = value.decode()
            if self.encoding != UTF8 and looks_wrong(text):
                other = charsets.decode(value, usual)
                if not looks_wrong(other):
                    return other, usual
            return text, UTF8
        if _is_mostly_utf8(value):
            # Text pasted from two sources, or cut in the middle of a character.
            readings = [(charsets.decode_utf8_with(value, each), each) for each in CODE_PAGES[:2]]
            return max(readings, key=lambda each: (plausibility(each[0]), each[1] == usual))
        text = charsets.decode(value, usual)
        # MARC-8 can put any accent on any letter, so an unusual one proves nothing there.
        if not (looks_wrong(text) if usual in CODE_PAGES else _IMPOSSIBLE.search(text)):
            return text, usual
        encoding = self._overruling([value], usual)
        return charsets.decode(value, encoding), encoding

    def _overruling(self, values: list[bytes], usual: str) -> str:
        if not any(looks_wrong(charsets.decode(each, usual)) for each in values):
            return usual
        best = self._best(values)
        return best if self._score(values, best) > self._score(values, usual) + _MARGIN else usual

    def _best(self, values: Sequence[bytes]) -> str:
        candidates = ("cp1252", self._dos_code_page(values), *self._native)
        return max(candidates, key=lambda encoding: self._score(values, encoding))

    def _dos_code_page(self, values: Sequence[bytes]) -> str:
        """The two share the small accented letters; cp437 must be right wherever they differ."""
        telling = [each for each in values if each.decode("cp437") != each.decode("cp850")]
        if any(looks_wrong(each.decode("cp437")) for each in telling):
            return "cp850"
        return max(("cp850", "cp437"), key=lambda encoding: self._score(telling, encoding))

    def _score(self, values: Sequence[bytes], encoding: str) -> float:
        found = [score for each in values for score in scores(charsets.decode(each, encoding))]
        return sum(found) + (_DECLARED_BONUS * len(found) if encoding == self._declared else 0)

    def _is_resaved(self, samples: list[bytes]) -> bool:
        """Whether an editor took the whole file for cp1252 and saved it as UTF-8."""
        if not samples or not all(map(charsets.is_utf8, samples)):
            return False
        if 2 * sum(looks_wrong(each.decode()) for each in samples) <= len(samples):
            return False
        originals = [charsets.before_resaving(each) for each in samples]
        if any(original == each for original, each in zip(originals, samples, strict=True)):
            return False
        encoding = UTF8 if all(map(charsets.is_utf8, originals)) else self._best(originals)
        readings = [charsets.decode(each, encoding) for each in originals]
        return 10 * sum(map(looks_wrong, readings)) <= len(readings) and (
            sum(map(plausibility, readings)) > self._score(samples, UTF8) + 2 * _MARGIN
        )


def _is_mostly_utf8(value: bytes) -> bool:
    """No code page yields a common accented letter of UTF-8 by chance, or a run of others."""
    if charsets.is_utf8(value):
        return True
    text = value.decode(errors="ignore")
    found, strays = scores(text), len(value) - len(text.encode())
    return bool(_UTF8_LATIN_LETTER.search(value) and sum(found) > 0) or len(found) > 3 * strays


def decode_text(data: bytes) -> str:
    """A whole small file, such as a field table, in whatever encoding it has."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return charsets.clean(data.decode("utf-16", "replace"))
    lines = data.removeprefix(b"\xef\xbb\xbf").splitlines()
    return charsets.clean("\n".join(Decoder(lines).decode(lines).texts))

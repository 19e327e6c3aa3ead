"""What all readers of record files share: survey the encoding, then cut, decode and build."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from catalog.files.encodings.charsets import UTF8, clean
from catalog.files.encodings.decoder import Decoded, Decoder
from catalog.files.source import Entry, Source
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Field, Record, fields_from

_SURVEYED_RECORDS = 5_000
_SURVEYED_PLAIN_RECORDS = 100_000  # while no accent has turned up
_SURVEYED_BYTES = 60_000
_NOTES_OF_A_KIND = 10
_REPLACEMENT = "\ufffd"


@dataclass(slots=True)
class RawRecord:
    """A record cut from its file but not yet decoded. A blocking problem rejects it."""

    offset: int
    raw: bytes
    values: list[bytes] = field(default_factory=list)
    tags: Sequence[str] = ()
    problems: list[Problem] = field(default_factory=list)
    mfn: int | None = None


class FileSource(Source):
    def __init__(self, path: Path, encoding: str | None = None) -> None:
        super().__init__()
        self.path = path
        self.size = path.stat().st_size
        self._decoder = self._make_decoder(self._samples(), encoding)
        self.encoding = self._decoder.encoding
        if self._decoder.was_resaved:
            message = gettext_noop(
                "The file was in %(encoding)s and an editor saved it as UTF-8, which garbled "
                "its accents. They were restored."
            )
            self._note(Problem("resaved", message, {"encoding": self.encoding}))

    @abstractmethod
    def _raw_records(self) -> Iterator[RawRecord]: ...

    @abstractmethod
    def _build(self, raw: RawRecord, decoded: Decoded) -> Record:
        """May add to `raw.problems`, or raise ProblemError to reject the record."""

    def _make_decoder(self, samples: list[bytes], chosen: str | None) -> Decoder:
        return Decoder(samples, chosen=chosen, declared=UTF8 if self.syntax == "marc" else None)

    def _decoder_of(self, raw: RawRecord) -> Decoder:
        return self._decoder

    def _is_usual(self, raw: RawRecord) -> bool:
        """Whether it is of the kind that tells the file's encoding."""
        return True

    def _progress(self, raw: RawRecord) -> float:
        return (raw.offset + len(raw.raw)) / self.size

    def entries(self) -> Iterator[Entry]:
        for position, raw in enumerate(self._raw_records(), 1):
            record = self._record(raw)
            kept = b"" if record and not raw.problems else raw.raw
            progress = min(1.0, self._progress(raw))
            yield Entry(position, raw.offset, record, raw.problems, kept, progress)

    def _record(self, raw: RawRecord) -> Record | None:
        if raw.problems and any(each.blocking for each in raw.problems):
            return None
        decoder = self._decoder_of(raw)
        decoded = decoder.decode(raw.values)
        if decoded.encodings:
            raw.problems.extend(_decoding_problems(raw, decoded, decoder.encoding))
        try:
            return self._build(raw, decoded)
        except ProblemError as error:
            raw.problems.append(error.problem)
            return None

    def _samples(self, *, usual: bool = True) -> list[bytes]:
        samples: list[bytes] = []
        size = 0
        for count, raw in enumerate(islice(self._raw_records(), _SURVEYED_PLAIN_RECORDS)):
            for value in raw.values if self._is_usual(raw) == usual else ():
                if not value.isascii():
                    samples.append(value)
                    size += min(len(value), 200)
            if size > _SURVEYED_BYTES or (samples and count > _SURVEYED_RECORDS):
                break
        return samples

    def _note(self, problem: Problem) -> None:
        """Report something about the whole file once, however often the file is read."""
        alike = [each for each in self.problems if each.code == problem.code]
        if problem not in alike and len(alike) < _NOTES_OF_A_KIND:
            self.problems.append(problem)


def clean_fields(tags: Sequence[str], texts: list[str]) -> list[Field]:
    joined = "".join(texts)
    if not joined.isascii() or "\0" in joined:
        texts = [text if text.isascii() and "\0" not in text else clean(text) for text in texts]
    return fields_from(zip(tags, texts, strict=True))


def _decoding_problems(raw: RawRecord, decoded: Decoded, usual: str) -> Iterator[Problem]:
    for other in sorted(decoded.encodings - {usual}):
        message = gettext_noop(
            "Part of this record is in %(found)s and not in %(encoding)s; check its accents."
        )
        yield Problem("mixed-encodings", message, {"found": other, "encoding": usual})
    replaced = "".join(decoded.texts).count(_REPLACEMENT)
    if replaced and (count := replaced - b"".join(raw.values).count(_REPLACEMENT.encode())) > 0:
        message = gettext_noop(
            "Bytes that mean nothing in %(encoding)s were replaced by “�”: %(count)s."
        )
        yield Problem("undecodable-bytes", message, {"encoding": usual, "count": count})

"""ISO 2709 files: MARC 21, UNIMARC, IBERMARC and the exports of CDS/ISIS."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from pathlib import Path

from catalog.files.encodings.charsets import IBERMARC, ISO5426, MARC8, UTF8, encoding_named
from catalog.files.encodings.decoder import Decoded, Decoder
from catalog.files.encodings.ibermarc import is_ibermarc
from catalog.files.iso2709.frames import frames, recovered
from catalog.files.marc.leader import SIZE as LEADER_SIZE
from catalog.files.marc.leader import normal_leader
from catalog.files.marc.unimarc import has_unimarc_tags, normalised
from catalog.files.reading import FileSource, RawRecord, clean_fields
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Field, Record

# A tag that does not fit a directory travels in this field, written as in `i2id` text.
CARRIER_TAG = "999"
CARRIED = re.compile(r"!v([0-9A-Za-z]{3,5})!")
_ISIS_DATA_FIELD = re.compile(rb"\x1e[0-9 #]{2}\^[0-9A-Za-z]")
_SURVEYED_RECORDS = 25


class IsoSource(FileSource):
    def __init__(self, path: Path, encoding: str | None = None) -> None:
        with path.open("rb") as stream:
            first = list(islice(frames(stream, lambda offset, size: None), _SURVEYED_RECORDS))
        records = [each.raw for each in first]
        is_marc = 2 * sum(map(_is_marc, records)) >= len(records)
        self.syntax = "marc" if is_marc else "isis"
        self.container = "iso2709" if is_marc else "isis-iso"
        self._is_ibermarc = is_marc and (
            encoding == IBERMARC or 2 * sum(map(is_ibermarc, records)) > len(records)
        )
        self._is_unimarc = is_marc and 2 * sum(has_unimarc_tags(each.tags) for each in first) > len(
            first
        )
        self._chosen = encoding
        self._says_unicode = 2 * sum(each[9:10] == b"a" for each in records) > len(records)
        super().__init__(path, encoding)

    def _make_decoder(self, samples: list[bytes], chosen: str | None) -> Decoder:
        if self.syntax == "isis":
            return Decoder(samples, chosen=chosen)
        if self._is_unimarc:
            return _unimarc_decoder(samples, chosen)
        native = IBERMARC if self._is_ibermarc else MARC8
        declared = UTF8 if self._says_unicode else native
        return Decoder(samples, chosen=chosen, native=native, declared=declared)

    def _is_usual(self, raw: RawRecord) -> bool:
        return self.syntax == "isis" or has_unimarc_tags(raw.tags) == self._is_unimarc

    def _decoder_of(self, raw: RawRecord) -> Decoder:
        return self._decoder if self._is_usual(raw) else self._other_decoder

    @cached_property
    def _other_decoder(self) -> Decoder:
        """In a file that mixes MARC 21 and UNIMARC, each comes in its own character set."""
        samples = self._samples(usual=False)
        if self._is_unimarc:
            return Decoder(samples, chosen=self._chosen, native=MARC8, declared=MARC8)
        return _unimarc_decoder(samples, self._chosen)

    def _raw_records(self) -> Iterator[RawRecord]:
        with self.path.open("rb") as stream:
            yield from frames(stream, self._note_junk)

    def _build(self, raw: RawRecord, decoded: Decoded) -> Record:
        fields = clean_fields(raw.tags, decoded.texts)
        if self.syntax == "isis":
            return Record([_uncarried(each) for each in fields])
        leader = raw.raw[:LEADER_SIZE].decode("latin-1")
        if has_unimarc_tags(raw.tags):
            return normalised(Record(fields, normal_leader(leader)))
        if self._is_ibermarc:
            return Record(fields, normal_leader(leader, coding=""))
        for found in decoded.encodings:
            if leader[9] != {UTF8: "a", MARC8: " "}.get(found):
                message = gettext_noop(
                    "Some leaders misstate the encoding: the text is in %(encoding)s, "
                    "and was read as such."
                )
                self._note(Problem("mislabelled-encoding", message, {"encoding": found}))
        return Record(fields, normal_leader(leader))

    def _note_junk(self, offset: int, size: int) -> None:
        message = gettext_noop("Skipped %(size)s bytes that are no record, at byte %(offset)s.")
        self._note(Problem("junk", message, {"size": size, "offset": offset}))


def record_from_iso2709(data: bytes, encoding: str | None = None) -> Record:
    """One record, as a Z39.50 server sends it. Raises ProblemError if it cannot be read."""
    raw = recovered(data)
    for problem in raw.problems:
        if problem.blocking:
            raise ProblemError(problem)
    chosen = encoding_named(encoding) if encoding else None
    if not _is_marc(data):
        texts = Decoder(raw.values, chosen=chosen).decode(raw.values).texts
        return Record([_uncarried(each) for each in clean_fields(raw.tags, texts)])
    declared = UTF8 if data[9:10] == b"a" else MARC8
    decoder = Decoder(raw.values, chosen=chosen, native=MARC8, declared=declared)
    if has_unimarc_tags(raw.tags):
        decoder = _unimarc_decoder(raw.values, chosen)
    fields = clean_fields(raw.tags, decoder.decode(raw.values).texts)
    return normalised(Record(fields, normal_leader(data[:LEADER_SIZE].decode("latin-1"))))


def _unimarc_decoder(samples: list[bytes], chosen: str | None) -> Decoder:
    """What field 100 declares is too often wrong to be asked."""
    return Decoder(samples, chosen=chosen, native=ISO5426)


def _is_marc(record: bytes) -> bool:
    """ISIS may write a MARC leader too, but it keeps its own subfield marks."""
    if b"\x1f" in record:
        return record[5:12] != b"0000000" or b"^" not in record
    return record[6:7].isalpha() and b"\x1e" in record and not _ISIS_DATA_FIELD.search(record)


def _uncarried(field: Field) -> Field:
    if field.tag == CARRIER_TAG and (found := CARRIED.match(field.value)):
        return Field(found[1], field.value[found.end() :])
    return field

import io

import pymarc
import pytest

from catalog.files import limits
from catalog.files.iso2709.source import record_from_iso2709
from catalog.records.problems import ProblemError
from catalog.records.record import Field
from tests.catalog.files.samples import BOOKS, ISIS_BOOKS, book, iso, read, written

FIRST, SECOND, THIRD = (written("marc21", [each]) for each in BOOKS)
MARC = FIRST + SECOND + THIRD
ISIS = written("isis-iso", ISIS_BOOKS)


@pytest.mark.parametrize("error", [-1, 1, 300, -60, len(THIRD)])
def test_a_wrong_record_length_is_flagged_and_loses_no_record(error):
    reading = read(FIRST + b"%05d" % (len(SECOND) + error) + SECOND[5:] + THIRD)
    assert reading.records == BOOKS
    assert reading.codes == ["wrong-length"]


@pytest.mark.parametrize("error", [-1, 1, 300])
def test_a_wrong_length_in_an_isis_export_loses_no_record(error):
    reading = read(b"%05d" % (int(ISIS[:5]) + error) + ISIS[5:])
    assert reading.records == ISIS_BOOKS
    assert reading.codes == ["wrong-length"]


@pytest.mark.parametrize("kept", [7, 30, 60, len(THIRD) - 3])
def test_a_cut_off_file_gives_its_earlier_records_and_the_bytes_of_the_rest(kept):
    reading = read(FIRST + SECOND + THIRD[:kept])
    (rest,) = reading.rejected
    assert reading.records == BOOKS[:2]
    assert (rest.position, rest.offset, rest.raw) == (3, len(FIRST + SECOND), THIRD[:kept])
    assert reading.codes == ["cut-off"]


@pytest.mark.parametrize("kept", [30, 60])
def test_a_record_cut_off_in_mid_file_does_not_take_the_next_with_it(kept):
    reading = read(FIRST + SECOND[:kept] + THIRD)
    assert reading.records == [BOOKS[0], BOOKS[2]]
    assert [each.raw for each in reading.rejected] == [SECOND[:kept]]


def test_junk_around_records_is_skipped_with_a_warning():
    reading = read(b"Export of 3 records\n" + FIRST + b"<br>" + SECOND + THIRD)
    assert reading.records == BOOKS
    assert reading.codes == ["junk", "junk"]


def test_a_length_padded_with_spaces_is_not_taken_for_padding_between_records():
    reading = read(FIRST + b"\n%5d" % len(SECOND) + SECOND[5:] + THIRD)
    assert reading.records == BOOKS


@pytest.mark.parametrize(
    "between", [b"\r\n", b"\n", b"\0\0", b"\x1a", b"\xef\xbb\xbf", b"  ", b" " * 2500]
)
def test_padding_around_marc_records_is_not_worth_a_warning(between):
    reading = read(between.join([b"", FIRST, SECOND, THIRD, b""]))
    assert (reading.records, reading.codes) == (BOOKS, [])


@pytest.mark.parametrize(
    "data",
    [
        ISIS,
        ISIS.replace(b"\r\n", b"\n"),
        ISIS.replace(b"\r\n", b"\r"),
        ISIS.replace(b"\r\n", b""),
        ISIS + b"\x1a",
        b"".join(line.ljust(80) + b"\n" for line in ISIS.splitlines()),
        ISIS.replace(b"\r\n", b"  \r\n"),
    ],
    ids=["crlf", "lf", "cr", "unwrapped", "ctrl-z", "padded", "trailing-spaces"],
)
def test_every_layout_of_an_isis_export_gives_the_same_records(data):
    reading = read(data)
    assert (reading.records, reading.codes) == (ISIS_BOOKS, [])
    assert (reading.source.container, reading.source.syntax) == ("isis-iso", "isis")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_an_isis_export_re_encoded_by_an_editor_keeps_its_hash_signs(encoding):
    reading = read(ISIS.decode("cp1252").encode(encoding))
    assert reading.records == ISIS_BOOKS
    assert set(reading.codes) == {"wrong-length"}


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_a_marc_file_re_encoded_by_an_editor_gives_the_same_records(encoding):
    assert read(MARC.decode().encode(encoding)).records == BOOKS


def test_a_line_break_is_not_taken_for_text_when_fields_end_in_hash_signs():
    data = written("isis-iso", ISIS_BOOKS, "utf-8").replace(b"\r\n", b"\n")
    assert read(data).records == ISIS_BOOKS


def test_fields_stored_out_of_order_follow_the_directory():
    data = iso([(b"100", b"1 \x1faAna"), (b"245", b"10\x1faSol")])
    swapped = data[:24] + data[36:48] + data[24:36] + data[48:]
    assert read(swapped).records[0].fields == [
        Field("245", "10\x1faSol"),
        Field("100", "1 \x1faAna"),
    ]


def test_odd_data_fields_are_kept_as_they_are():
    values = [b"no delimiter", b"\x1fano indicators", b"123\x1fathree"]
    record = read(iso([(b"500", each) for each in values])).records[0]
    assert [each.value.encode() for each in record.fields] == values


def test_a_record_longer_than_its_leader_can_say_is_read_by_its_terminators():
    note = b"  \x1fa" + b"x" * 9_000
    directory = b"".join(b"500%04d%05d" % (9_005, n * 9_005 % 100_000) for n in range(15))
    long = b"99999nam a2200205 a 4500" + directory + b"\x1e" + (note + b"\x1e") * 15 + b"\x1d"
    records = read(long + FIRST).records
    assert records[0].fields == [Field("500", note.decode())] * 15
    assert records[1:] == BOOKS[:1]


def test_a_record_over_the_size_limit_is_rejected_alone(monkeypatch):
    monkeypatch.setattr(limits, "RECORD_SIZE", 1_000)
    reading = read(FIRST + SECOND[:-2] + b"x" * 1_500 + SECOND[-2:] + THIRD)
    assert reading.records == [BOOKS[0], BOOKS[2]]
    assert "record-too-large" in reading.codes


def test_records_that_straddle_the_read_buffer_are_whole(monkeypatch):
    monkeypatch.setattr(limits, "RECORD_SIZE", 400)
    assert read(MARC * 20).records == BOOKS * 20
    assert read(ISIS * 20).records == ISIS_BOOKS * 20


def test_records_with_the_same_number_or_none_are_all_kept():
    records = [book("Uno", "0"), book("Dos", "0"), BOOKS[0].with_fields(BOOKS[0].fields[1:])]
    assert read(written("marc21", records)).records == records


def test_a_single_record_is_read_from_bytes():
    assert record_from_iso2709(FIRST) == BOOKS[0]
    marc8 = iso([(b"245", b"10\x1faPsicolog\xe2ia")], coding=b" ")
    assert record_from_iso2709(marc8).text("245") == "Psicología"
    with pytest.raises(ProblemError, match="cut off"):
        record_from_iso2709(FIRST[:50])


def test_pymarc_reads_what_is_written():
    titles = [each["245"]["a"] for each in pymarc.MARCReader(io.BytesIO(MARC))]
    assert titles == [each.text("245", "a") for each in BOOKS]

import gzip
import io
import zipfile

import pytest

from catalog.files import limits
from catalog.importing.opening import open_source
from catalog.records.problems import ProblemError
from catalog.records.record import Field, Record
from tests.catalog.files.samples import BOOKS, ISIS_BOOKS, Reading, master, read, refusal, written

MARC = written("marc21", BOOKS)
MST, XRF = master(enumerate(ISIS_BOOKS, 1))
TABLE = "Título;Autor\nRayuela;Cortázar, Julio\n".encode()
ISIS_FOLDER = {
    "bases/data/LIBRI.MST": MST,
    "bases/data/libri.xrf": XRF,
    "bases/data/libri.ifp": MARC,
    "bases/def/en/libri.fdt": b"F|24|Title|0|0|||X|\n",
    "bases/def/es/libri.fdt": "F|24|Título|0|0|||X|\n".encode("cp1252"),
    "__MACOSX/bases/data/._LIBRI.MST": MST,
}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def test_the_container_is_known_by_content_and_not_by_name():
    assert read(MARC, "records.xml").source.container == "iso2709"
    assert read(gzip.compress(zipped({"a.csv": MARC})), "records.mrc").records == BOOKS


def test_a_zipped_isis_folder_gives_its_master_and_its_spanish_field_table():
    reading = read(zipped(ISIS_FOLDER))
    assert ([each.mfn for each in reading.records], reading.codes) == ([1, 2, 3], [])
    assert [each.name for each in reading.source.field_table] == ["Título"]


def test_a_folder_is_read_as_its_zip_is(tmp_path):
    zipfile.ZipFile(io.BytesIO(zipped(ISIS_FOLDER))).extractall(tmp_path)
    assert Reading(tmp_path).records == read(zipped(ISIS_FOLDER)).records


def test_files_of_one_syntax_are_read_in_turn():
    reading = read(zipped({"a.mrc": MARC, "b.xml": written("marcxml", BOOKS), "léame": b"Hola"}))
    assert reading.records == BOOKS * 2
    assert [each.position for each in reading.entries] == [1, 2, 3, 4, 5, 6]
    progress = [each.progress for each in reading.entries]
    assert progress == sorted(progress)
    assert progress[-1] == pytest.approx(1)
    assert [str(each) for each in reading.source.problems] == ["These files were not read: léame."]


def test_a_master_is_preferred_to_its_own_export():
    reading = read(zipped({**ISIS_FOLDER, "libri.iso": written("isis-iso", ISIS_BOOKS)}))
    assert (len(reading.records), reading.codes) == (3, ["files-skipped"])


@pytest.mark.parametrize(
    "members",
    [
        {"a.mst": MST, "b.mst": MST},
        {"a.mst": MST, "b.mrc": MARC},
        {"a.iso": written("isis-iso", ISIS_BOOKS), "b.mrc": MARC},
        {"a.csv": TABLE, "b.csv": TABLE},
    ],
)
def test_several_bases_are_named_and_none_is_guessed(members):
    assert ", ".join(members) in str(refusal(zipped(members)))


def test_another_base_s_xrf_is_not_used():
    assert read(zipped({"a.mst": MST, "b.xrf": XRF})).codes == ["no-xrf"]


@pytest.mark.parametrize("data", [TABLE, gzip.compress(TABLE), zipped({"libros.csv": TABLE})])
def test_a_spreadsheet_is_opened_too(data):
    assert read(data).records[0].text("245", "a").startswith("Rayuela")


def test_an_ibermarc_tape_keeps_its_leader_and_its_accents():
    fields = [
        Field.marc("100", "1 ", [("a", "Muñoz"), ("m", "José")]),
        Field.marc("245", "10", [("a", "Poesía")]),
    ]
    record = Record(fields, "00000nam  2200000 1 45  ")
    labels = b"VOL1".ljust(80) + b"HDR1".ljust(80)
    reading = read(labels + written("ibermarc", [record]).ljust(2048) + b"EOF1".ljust(80))
    assert (reading.records, reading.source.encoding, reading.codes) == ([record], "ibermarc", [])


def test_a_cut_off_gzip_gives_its_earlier_records():
    reading = read(gzip.compress(MARC, compresslevel=0)[:-30])
    assert reading.records == BOOKS[:2]
    assert "archive-cut-off" in reading.codes


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"", "empty-file"),
        (b"\xef\xbb\xbf\r\n", "empty-file"),
        (b"%PDF-1.4\n\0\1\2", "unknown-file"),
        (b"<html><body>Hola</body></html>", "unknown-file"),
        (zipped({}), "unknown-file"),
        (written("marcxml", []), "no-records"),
        (written("marc-json", []), "no-records"),
        (zipped({"a.mrc": MARC})[:-30], "damaged-archive"),
        (zipped({"a": zipped({"b": zipped({"c": zipped({"d": MARC})})})}), "nested-too-deep"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_gets_one_clear_line(data, code):
    problem = refusal(data)
    assert problem.code == code
    assert "\n" not in str(problem)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ProblemError) as caught, open_source(tmp_path / "nada.mrc"):
        pass
    assert "nada.mrc does not exist" in str(caught.value.problem)


@pytest.mark.parametrize(
    ("limit", "value", "data", "code"),
    [
        ("FILE_SIZE", 100, MARC, "file-too-large"),
        ("UNPACKED_SIZE", 100, gzip.compress(MARC), "unpacked-too-large"),
        ("UNPACKED_SIZE", 100, zipped({"a": MARC}), "unpacked-too-large"),
        ("UNPACKED_SIZE_AT_ANY_RATIO", 0, gzip.compress(bytes(1 << 20)), "unpacked-too-large"),
        ("FILES_IN_ARCHIVE", 1, zipped({"a": MARC, "b": MARC}), "too-many-files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_input_past_a_limit_is_refused(limit, value, data, code, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    assert refusal(data).code == code


def test_a_source_can_be_read_again_and_leaves_nothing_behind(tmp_path, monkeypatch):
    path = tmp_path / "records.zip"
    path.write_bytes(zipped({"../a.mrc": b"junk" + MARC}))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with open_source(path) as source:
        assert list(source.entries()) == list(source.entries())
    assert [each.code for each in source.problems] == ["junk"]
    assert list(tmp_path.iterdir()) == [path]

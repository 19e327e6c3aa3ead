import json

import pytest

from catalog.exporting.export import TARGETS, export_chunks, rows_of
from catalog.importing.opening import open_source
from catalog.models import CatalogRecord, Item
from catalog.models.formats import Formats
from catalog.records.copy import Copy
from tests.catalog.formats.bibes.examples import RECORDS as BIBES
from tests.catalog.formats.marc_tools import marclint_faults, yaz_complaints
from tests.shared_data import shared_file
from tests.support.network import book, change, load, stored, titles_found

# Path, format, live records, items, and words with accents that one record has.
REAL_FILES = [
    ("koha/BIB_500REG_1.mrc", "marc21", 500, 2425, "Estática elemental de las cáscaras"),
    ("cepal-bariloche/fb.iso", "cepal", 100, 107, "ción"),
    ("cepal-bariloche/fb.mst", "cepal", 100, 107, "ción"),
    ("cepal-abcd/biblo.mst", "cepal", 224, 288, "ción"),
    ("marc-abcd/marc.mst", "marc21", 298, 388, "ção"),
    ("catalis/biblio.mst", "marc21", 100, 0, "ción"),
    ("lilacs/dblil.mst", "isis", 203, 134, "ção"),
    ("cds/winisis/winisis-cds.mst", "isis", 150, 0, "Techniques for the measurement"),
    ("ffi22/dubcore.mst", "isis", 5, 0, "e"),
    ("bibun-books/bibun.txt", "bibun", 407, None, "ción"),
    ("gpo/nbs_monograph_marc8.mrc", "marc21", 183, 0, "Temperature"),
]


def exported(library, to, path, encoding=None):
    problems = []
    rows = rows_of(CatalogRecord.objects.filter(library=library))
    chunks = export_chunks(rows, to, lambda row, problem: problems.append(problem), encoding)
    path.write_bytes(b"".join(chunks))
    return problems


def fields_in(path):
    with open_source(path) as source:
        return [entry.record.fields for entry in source.entries()]


@pytest.mark.parametrize(("name", "format_", "count", "items", "words"), REAL_FILES)
@pytest.mark.slow
def test_a_real_file_comes_in_whole_and_goes_out_the_same(
    school, tmp_path, name, format_, count, items, words
):
    answer = load(school, shared_file(name)).to_json()

    assert (answer["format"], answer["created"], answer["rejected"]) == (format_, count, 0)
    assert answer["items"] == Item.objects.count() == (answer["items"] if items is None else items)
    assert any(words in str(row) for row in stored(school))
    assert format_ != "isis" or "kept whole" in answer["warnings"][0]
    is_marc = answer["container"] == "iso2709"
    exported(school, "marc21" if is_marc else "isis-iso", tmp_path / "native", "utf-8")
    assert fields_in(tmp_path / "native") == fields_in(shared_file(name))
    exported(school, "marc21", tmp_path / "marc")
    assert yaz_complaints(tmp_path / "marc") == []


@pytest.mark.slow
def test_bibun_in_a_marc_container_comes_in_whole(school, tmp_path):
    path = shared_file("bibun-serials/BIB_TODOS2.mrc")
    answer = load(school, path).to_json()

    assert (answer["format"], answer["created"]) == ("bibun", 3073)
    formats = Formats()
    assert [row.native(formats).fields for row in rows_of(school.records.all())] == fields_in(path)


def test_a_base_as_master_is_the_same_as_its_iso_export(school):
    load(school, shared_file("cepal-bariloche/fb.iso"))
    assert load(school, shared_file("cepal-bariloche/fb.mst")).job.unchanged == 100


@pytest.mark.parametrize("to", [each for each in TARGETS if each != "jsonl"])
def test_every_export_of_a_bibes_base_imports_again_with_its_copies(network, tmp_path, to):
    sent = load(network.school, BIBES).job
    exported(network.school, to, tmp_path / "out")

    received = load(network.neighbour, tmp_path / "out").job

    assert (received.created, received.items) == (sent.created, sent.items)
    assert "Martín Fierro" in titles_found("00152", within=network.neighbour)
    lost = Item.objects.get(library=network.neighbour, inventory="02782")
    assert (lost.status, lost.withdrawal_reason) == ("withdrawn", "extravío")


def test_a_bibes_base_goes_to_koha_as_clean_marc_with_items(school, tmp_path):
    load(school, BIBES)
    exported(school, "marc21", tmp_path / "koha.mrc")

    first = dict(reversed(fields_in(tmp_path / "koha.mrc")[0]))
    assert first["001"] == "1"
    assert {"ae1", "be1", "o82 HER", "p00152", "yBK"} <= set(first["952"].split("\x1f"))
    assert marclint_faults(tmp_path / "koha.mrc") == []


def test_changed_copies_are_written_back_in_the_formats_own_fields(school):
    load(school, BIBES[:1])
    row = stored(school)[0]
    change(row, copies=[Copy(inventory="00900", volume="vol 1")])

    assert [field.value for field in row.native().all("002")] == ["00900^bvol 1"]


def test_json_lines_have_the_promised_keys(school, tmp_path):
    load(school, [book("Rayuela", "952 ## $p7$o863 C", number="42")])
    exported(school, "jsonl", tmp_path / "out")

    line = json.loads((tmp_path / "out").read_text())
    assert (line["library"], line["control_number"], line["format"]) == ("e1", "42", "marc21")
    assert (line["id"], line["title_id"]) == (stored(school)[0].pk, stored(school)[0].title_id)
    assert line["fields"][1]["subfields"] == [["a", "Rayuela"]]
    assert (line["items"][0]["inventory"], line["items"][0]["call_number"]) == ("7", "863 C")


def test_a_character_that_the_code_page_lacks_is_reported(school, tmp_path):
    load(school, [book("Война и мир", number="1")])
    (problem,) = exported(school, "isis-iso", tmp_path / "out", "cp850")
    assert "В" in str(problem)

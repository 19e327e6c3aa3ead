from dataclasses import replace

import pytest

from catalog.formats.isis import mapped_format, suggest_mapping
from catalog.importing.opening import open_source
from catalog.records.describe import describe
from catalog.records.record import Field, tag_of
from tests.catalog.formats.marc_tools import faults_of
from tests.shared_data import shared_file

LILACS, CDS, DUBLIN_CORE = "lilacs/dblil.mst", "cds/iso/cds.iso", "ffi22/dubcore.mst"
# Internal notes, operators, processing dates and paths on the server.
PRIVATE = {LILACS: [61, 84, 91, 92, 1101], DUBLIN_CORE: [57, 95, 98, 112]}


def mapped(name, shift=0, with_table=True):
    with open_source(shared_file(name)) as source:
        records = [entry.record for entry in source.entries() if entry.record]
        table = source.field_table if with_table else []
    table = [replace(each, tag=tag_of(int(each.tag) + shift)) for each in table]
    records = [
        record.with_fields(Field(tag_of(int(tag) + shift), value) for tag, value in record.fields)
        for record in records
    ]
    return mapped_format(suggest_mapping(records, table), name), records


@pytest.mark.parametrize("shift", [0, 200])
@pytest.mark.parametrize(
    ("name", "with_table", "title", "author"),
    [
        (LILACS, True, "Cancer prevention: the future for oncology", "Engstrom, Paul F"),
        (LILACS, False, "Cancer prevention: the future for oncology", "Engstrom, Paul F"),
        (CDS, False, "The Controlled climate in the plant chamber", "Bosian, G."),
    ],
)
def test_every_record_gets_a_title_and_books_keep_their_authors(
    name, with_table, title, author, shift
):
    form, records = mapped(name, shift, with_table)
    assert [problem for record in records for problem in form.check(record)] == []
    shown = [describe(form.to_marc(form.public_part(record))) for record in records]
    assert next(each for each in shown if each.title.startswith(title)).main_author.name == author


def test_dublin_core_is_recognised():
    form, records = mapped(DUBLIN_CORE)
    shown = describe(form.to_marc(records[1]))
    assert shown.title == "International Marketing Management: Text and Cases"
    assert (shown.main_author.name, shown.year) == ("U. C. Mathur", 2008)


@pytest.mark.parametrize("shift", [0, 200])
@pytest.mark.parametrize("with_table", [True, False])
@pytest.mark.parametrize("name", [LILACS, DUBLIN_CORE])
def test_internal_fields_stay_private(name, with_table, shift):
    form, _ = mapped(name, shift, with_table)
    assert [tag for tag in PRIVATE[name] if not form.is_private(tag_of(tag + shift))] == []


@pytest.mark.parametrize("name", [LILACS, CDS, DUBLIN_CORE])
def test_the_crosswalk_gives_sound_marc(name, tmp_path):
    form, records = mapped(name)
    faults = faults_of([form.to_marc(record).marc for record in records], tmp_path)
    # marclint does not know the Portuguese article "o".
    assert [fault for fault in faults if "First word, o," not in fault] == []

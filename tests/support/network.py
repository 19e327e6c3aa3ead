"""A small network, and ways to fill and search it through the real actions."""

import tempfile
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from catalog.actions.imports.import_records import ImportOptions, import_records
from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.permissions import OPERATOR
from catalog.files.writers import make_writer
from catalog.importing.opening import open_source
from catalog.models import CatalogRecord, Grant, Person
from catalog.models.people import Role
from catalog.records.record import DELIMITER, Field, Record, tag_of
from catalog.search.index.indexer import catch_up
from catalog.search.query.plain import parse_plain
from catalog.search.titles import TitleSearch, search_titles
from catalog.storage.state import RecordState
from catalog.storage.writer import writing
from catalog.titles.hits import load_hits

PASSWORD = "una clave de prueba"


@pytest.fixture
def network(db):
    """`north` has `school` and `neighbour`; `south` has `distant`."""
    root = add_organisation(OPERATOR, "red", "Red de prueba", "network")
    north = add_organisation(OPERATOR, "norte", "Distrito Norte", "district")
    south = add_organisation(OPERATOR, "sur", "Distrito Sur", "district")
    return SimpleNamespace(
        root=root,
        north=north,
        south=south,
        school=add_organisation(OPERATOR, "e1", "Escuela Uno", parent=north),
        neighbour=add_organisation(OPERATOR, "e2", "Escuela Dos", parent=north),
        distant=add_organisation(OPERATOR, "e3", "Escuela Tres", parent=south),
    )


@pytest.fixture
def school(network):
    return network.school


def make_person(organisation=None, role=Role.CATALOGUER):
    username = f"persona{Person.objects.count() + 1}"
    person = Person.objects.create_user(username, password=PASSWORD)
    if organisation:
        Grant.objects.create(person=person, organisation=organisation, role=role)
    return person


def marc(*lines, leader="00000nam a2200000 i 4500"):
    """From lines such as `001 17` and `245 10 $aRayuela`; `#` is a blank indicator."""
    fields = []
    for line in lines:
        tag, value = line[:3], line[4:]
        if tag >= "010":
            value = value[:2].replace("#", " ") + value[3:].replace("$", DELIMITER)
        fields.append(Field(tag, value))
    return Record(fields, leader)


def book(title, *lines, number=None):
    """A MARC 21 record with this title, and other lines as for `marc`."""
    control = [f"001 {number}"] if number else []
    return marc(*sorted([*control, f"245 00 $a{title}", *lines], key=lambda line: line[:3]))


def isis(*fields):
    """From pairs such as `(18, "<El> túnel")`."""
    return Record([Field(tag_of(tag), value) for tag, value in fields])


def file_bytes(records, to=None, encoding=None):
    writer = make_writer(to or ("marc21" if records[0].leader else "isis-iso"), encoding)
    return writer.start() + b"".join(writer.write(each).data for each in records) + writer.finish()


def load(library, content, actor=OPERATOR, **options):
    """Import a path, bytes or a list of records, and return the report once it is searchable."""
    with tempfile.TemporaryDirectory() as folder:
        path = content
        if not isinstance(content, Path):
            path = Path(folder, "registros")
            path.write_bytes(content if isinstance(content, bytes) else file_bytes(content))
        with open_source(path) as source:
            report = import_records(
                actor, library, source, ImportOptions(file_name=path.name, **options)
            )
    catch_up()
    return report


def stored(library):
    return list(CatalogRecord.objects.live().filter(library=library).order_by("id"))


def titles_found(typed, **options):
    catch_up()
    found = search_titles(TitleSearch(parse_plain(typed), **options))
    return [hit.description.title for hit in load_hits(found.title_ids, options.get("within"))]


def change(row, **values):
    """Save a record with some values of its RecordState replaced."""
    with writing(None) as writer:
        row.refresh_from_db()
        writer.save(row, replace(RecordState.of(row), **values))
    row.refresh_from_db()

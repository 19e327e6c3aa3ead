"""Opens an AbiesWeb export, whose documents, authors and copies are separate tables."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import orjson

from catalog.files.abies_xml import AbiesXml, Element
from catalog.files.detection import PEOPLE_SKIPPED
from catalog.files.source import Entry, Source
from catalog.formats.abies.documents import Document, Related, to_marc
from catalog.formats.abies.items import KNOWN_STATES, copy_of
from catalog.records.problems import Problem, gettext_noop

_AUXILIARY = "Catalogo_Auxiliar_"
_TABLES = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE document (id TEXT, kind TEXT, offset INT, texts BLOB);
    CREATE TABLE item (document TEXT, attributes BLOB);
    CREATE TABLE auxiliary (id TEXT, kind TEXT, texts BLOB);
    CREATE TABLE link (document TEXT, related TEXT, kind TEXT, role TEXT);
"""
_INDEXES = """
    CREATE INDEX document_id ON document (id);
    CREATE INDEX item_document ON item (document);
    CREATE INDEX auxiliary_id ON auxiliary (kind, id);
    CREATE INDEX link_document ON link (document);
"""
# A document's element may hold the id of a row of these tables, instead of its text.
_LOOKED_UP = {
    "Autor": "Autor",
    "Editorial": "Editorial",
    "Descriptor": "Descriptor",
    "OtroDescriptor": "Descriptor",
    "AplicacionPedagogica": "Aplicacion",
}
_ORPHANS = gettext_noop("Copies of documents that are not in the file were set aside: %(count)s.")
_UNKNOWN_STATE = gettext_noop(
    "The copy %(number)s has the state %(state)s in Abies, whose meaning is not known. "
    "It is shown as being processed."
)


class AbiesSource(Source):
    container = "abies-xml"
    syntax = "marc"
    format_code = "abies"

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        super().__init__()
        file = AbiesXml(path, encoding)
        self.encoding = file.encoding
        self._tables = sqlite3.connect("")  # a file that SQLite removes by itself
        self._tables.executescript(_TABLES)
        people = []
        for element in file.elements():
            if element.is_of_people:
                people.append(element.section)
            else:
                self._keep(element)
        self._tables.executescript(_INDEXES)
        if people:
            self.problems.append(
                Problem("people-skipped", PEOPLE_SKIPPED, {"names": ", ".join(people)[:200]})
            )
        query = """SELECT count(*) FROM item
            WHERE document NOT IN (SELECT id FROM document WHERE id <> '')"""
        (self.left_out,) = self._tables.execute(query).fetchone()
        if self.left_out:
            self.problems.append(Problem("orphan-copies", _ORPHANS, {"count": self.left_out}))

    def entries(self) -> Iterator[Entry]:
        (total,) = self._tables.execute("SELECT count(*) FROM document").fetchone()
        # Of two documents with one id, the first has the copies.
        query = """SELECT id, kind, offset, texts,
            id <> '' AND rowid = (SELECT min(rowid) FROM document twin WHERE twin.id = document.id)
            FROM document ORDER BY rowid"""
        for position, (id_, kind, offset, texts, is_first) in enumerate(
            self._tables.execute(query), 1
        ):
            values = defaultdict(list)
            for name, text in orjson.loads(texts):
                values[name].append(self._text_of(_LOOKED_UP.get(name, ""), text) or text)
            items = self._items_of(id_) if is_first else []
            document = Document(id_, kind, values, self._related_to(id_) if is_first else [])
            record = to_marc(document, [copy_of(each, self._text_of) for each in items])
            problems = [
                Problem(
                    "unknown-state",
                    _UNKNOWN_STATE,
                    {"number": each.get("CodigoEjemplar", "?")[:40], "state": each["Estado"][:20]},
                )
                for each in items
                if each.get("Estado", "") not in KNOWN_STATES
            ]
            yield Entry(position, offset, record, problems, progress=position / total)

    def _keep(self, element: Element) -> None:
        said, texts = element.attributes, dict(element.texts)
        id_, kind = said.get("id_documento", ""), element.name.removeprefix(_AUXILIARY)
        if element.section == "Ejemplares":
            row = texts | said
            self._insert("item", row.get("IdRegistro", ""), orjson.dumps(row))
        elif element.section == "TiposEjemplar":
            name = next((text for key, text in element.texts if key == "TipoEjemplar"), "")
            self._insert(
                "auxiliary", said.get("IdTipoEjemplar", ""), kind, orjson.dumps({"Nombre": name})
            )
        elif kind == element.name:
            self._insert("document", id_, kind, element.offset, orjson.dumps(element.texts))
        elif "IdDocumentoPrincipal" in texts:
            related, role = (
                texts.get("IdDocumentoRelacionado", ""),
                texts.get("ValorRelacionado", ""),
            )
            self._insert(
                "link", texts["IdDocumentoPrincipal"], related, kind.removeprefix("Fondo"), role
            )
        else:
            self._insert("auxiliary", id_, kind, orjson.dumps(texts))

    def _insert(self, table: str, *row: object) -> None:
        self._tables.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)

    def _items_of(self, id_: str) -> list[dict[str, str]]:
        """In order of their barcodes, so that the next export gives the same record."""
        rows = self._tables.execute("SELECT attributes FROM item WHERE document = ?", (id_,))
        return sorted(
            (orjson.loads(each) for (each,) in rows),
            key=lambda each: each.get("CodigoEjemplar", ""),
        )

    def _related_to(self, id_: str) -> list[Related]:
        query = """SELECT link.kind, texts, role FROM link
            JOIN auxiliary ON auxiliary.kind = link.kind AND id = related
            WHERE document = ? ORDER BY link.rowid"""
        return [
            Related(kind, orjson.loads(texts), role)
            for kind, texts, role in self._tables.execute(query, (id_,))
        ]

    def _text_of(self, kind: str, id_: str) -> str:
        """Blank unless that table has a row with this id."""
        if not (kind and id_.isdecimal()):
            return ""
        query = "SELECT texts FROM auxiliary WHERE kind = ? AND id = ?"
        row = self._tables.execute(query, (kind, id_)).fetchone()
        return Related(kind, orjson.loads(row[0]), "").text if row else ""

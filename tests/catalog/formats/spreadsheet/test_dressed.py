"""A known catalogue, dressed in a random mix of the forms that schools use, reads back the same."""

import random

from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.spreadsheet.accounting import LEFT_OUT
from catalog.formats.spreadsheet.opening import open_table
from tests.catalog.formats.spreadsheet.reading import copies_of, described, saved, workbook

HEADINGS = {
    "inventory": ["Inventario", "N° de inv.", "Tombo", "Registro", "Accession no."],
    "title": ["Título", "NOMBRE DE LA OBRA", "Títol", "Title", "Obra literária"],
    "author": ["Autor", "AUTOR(A)", "Nombre del autor", "Author"],
    "publisher": ["Editorial", "Editora", "Publisher"],
    "year": ["Año", "Any", "Year", "Fecha de edición"],
    "call_number": ["Signatura", "Código", "Call number"],
    "quantity": ["Cantidad", "Cant.", "Quantidade", "Nº de ejemplares"],
}
NOUNS = ["casa", "nube", "isla", "selva", "noche", "llave", "torre", "playa", "fiesta", "sombra"]
PUPILS = "N°;Apellido;Nombre;Curso\n1;Zunino;Lucía;4° B\n2;Zunino;Pedro;5° A"


def catalogue(rng):
    books, number = [], 100
    for first, second in rng.sample([(a, b) for a in NOUNS for b in NOUNS], rng.randint(6, 14)):
        count = rng.choice([1, 1, 1, 2, 3, 12])
        surname = rng.choice(["Gil", "Paz", "Muñoz", "Ibáñez"])
        books.append(
            {
                "title": f"La {first} de la {second}",
                "author": f"{surname}, {rng.choice(['Eva', 'Teo', 'Inés'])}",
                "publisher": rng.choice(["Sur", "Colibrí", ""]),
                "year": rng.choice(["1998", "2004", "2017", ""]),
                "call_number": f"{rng.choice([863, 510, 982])} {surname[:3].upper()}",
                "numbers": [str(each) for each in range(number, number + count)],
            }
        )
        number += count + rng.randint(1, 30)
    return books


def rows_of(book, rng, has_quantity, can_merge):
    numbers = book["numbers"]
    cells = {name: text or rng.choice(["", "", "s/d", "-"]) for name, text in book.items()}
    if has_quantity or rng.random() < 0.5:
        runs = [f"{numbers[0]} al {numbers[-1]}", ", ".join(numbers)] if numbers[1:] else numbers
        return [cells | {"inventory": rng.choice(runs), "quantity": str(len(numbers))}]
    mark = rng.choice([None, "ídem", "〃", *["^"] * can_merge])
    more = dict.fromkeys(cells, mark) if mark else cells
    return [(more if at else cells) | {"inventory": each} for at, each in enumerate(numbers)]


def table(books, rng, is_workbook):
    columns = [name for name in HEADINGS if name != "quantity" or rng.random() < 0.5]
    rng.shuffle(columns)
    headings = [rng.choice(HEADINGS[name]) for name in columns]

    def line(**cells):
        return ";".join(cells.get(name, "") for name in columns)

    lines = [*rng.choice([[], ["Escuela 9"], ["Inventario 2024", ""]]), ";".join(headings)]
    for book in books:
        lines += rng.choice(
            [[], [], [], [""], [line(title="ESTANTE 2")], ["Página 2 de 3", ";".join(headings)]]
        )
        lines += (line(**row) for row in rows_of(book, rng, "quantity" in columns, is_workbook))
    total = str(sum(len(each["numbers"]) for each in books))
    endings = [line(title="TOTAL GENERAL", quantity=total), "Firma de la directora: ______"]
    return lines + rng.sample(endings, rng.randint(0, 2))


def dressed(books, rng):
    is_workbook, half = rng.random() < 0.5, len(books) // 2
    if rng.random() < 0.5:
        parts = ["\n".join(table(each, rng, is_workbook)) for each in (books[:half], books[half:])]
    else:
        parts = ["\n".join(table(books, rng, is_workbook))]
    parts += [PUPILS] * rng.randint(0, 1)
    if is_workbook and rng.random() < 0.7:
        return workbook(**{f"Hoja{at}": each for at, each in enumerate(parts)})
    text = "\n\n".join(parts)
    return (
        workbook(Hoja=text)
        if is_workbook
        else text.replace("〃", "ídem").encode(rng.choice(["utf-8", "cp1252", "utf-16"]))
    )


@given(st.integers(0, 2**32))
def test_a_dressed_catalogue_reads_back_the_same(tmp_path_factory, seed):
    rng = random.Random(seed)
    books = catalogue(rng)
    source = open_table(saved(tmp_path_factory.mktemp("dressed"), dressed(books, rng)))
    read = []
    for entry in source.entries():
        found, copies = described(entry.record), copies_of(entry.record)
        read.append(
            {
                "title": found.title,
                "author": "; ".join(each.name for each in found.authors),
                "publisher": "".join(found.publishers),
                "year": str(found.year or ""),
                "call_number": copies[0].call_number,
                "numbers": [each.inventory for each in copies],
            }
        )
        assert "Zunino" not in repr(entry)
    assert read == books
    assert source.rows["total"] == sum(source.rows[each] for each in ("of_books", *LEFT_OUT))

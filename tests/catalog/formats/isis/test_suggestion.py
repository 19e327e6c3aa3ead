import pytest

from catalog.files.source import TableField
from catalog.formats.isis import sample_values, suggest_mapping
from catalog.formats.isis.names import role_named
from catalog.records.record import Field, Record, tag_of

BOOKS = [
    ("El túnel", "Sábato, Ernesto", "Ruiz, Ana", "1500"),
    ("Rayuela", "Cortázar, Julio", "Gil, Eva", "2000"),
    ("La casa verde", "Vargas Llosa, Mario", "Paz, Luis", "1900"),
    ("Pedro Páramo", "Rulfo, Juan", "Mora, Sol", "2000"),
]
SAMPLE = [Record([Field(tag_of(n), text) for n, text in enumerate(row, 1)]) for row in BOOKS]


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("18-TITULO [M]", "title"),
        ("Titre", "title"),
        ("Titulo Traduzido p/ Ingles [13", "other_title"),
        ("Autores pers.(A)", "author"),
        ("Personal Authors", "author"),
        ("Corporate Bodies", "corporate_author"),
        ("Data de Publicação", "year"),
        ("Mots-clés", "subject"),
        ("dc:creator", "author"),
        ("Fecha de ingreso", ""),
        ("Notas internas", ""),
        ("Tese - Titulo Academico", ""),
        ("Tema del donante", ""),
        ("Observaciones", ""),
    ],
)
def test_field_names_suggest_roles(name, role):
    assert role_named(name) == role


def test_without_names_a_donor_and_a_price_stay_private():
    roles = suggest_mapping(SAMPLE, []).to_json()["roles"]
    assert roles == {"title": ["001^*"], "author": ["002^*"]}


def test_a_named_field_is_not_made_an_author_by_its_look():
    table = [TableField("002", "Cargado por"), TableField("003", "Donante")]
    assert suggest_mapping(SAMPLE, table).to_json()["roles"] == {"title": ["001^*"]}


def test_sample_values_are_distinct():
    assert sample_values(SAMPLE)["004"] == ["1500", "2000", "1900"]

"""The Spanish cases are model-labelled."""

import pytest

from catalog.matching.compare import Verdict, compare
from catalog.matching.keys import candidate_keys
from catalog.matching.profile import make_profile
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.description import Name, Series
from catalog.records.record import Field, Record
from tests.catalog.matching.books import book

ISBN, SAME_ISBN, OTHER_ISBN = "950-07-0198-7", "978-950-07-0198-3", "950-46-0011-5"


def verdict(a, b):
    found = compare(a, b)
    assert found == compare(b, a)
    if found.verdict is not Verdict.DIFFERENT:
        assert set(candidate_keys(a)) & set(candidate_keys(b))
    return found.verdict


def vetoed(a, b):
    assert verdict(a, b) is Verdict.DIFFERENT
    return compare(a, b).aspects("veto")


def textbook(title, **facts):
    return book(f"| {title} | | Santillana | 1998 | 160 p.", **facts)


def from_marc(*fields):
    built = [Field.marc(tag, indicators, rest.items()) for tag, indicators, rest in fields]
    return make_profile(describe(Crosswalked(Record(built, "00000nam a2200000 a 4500"))))


def test_initials_abbreviations_and_copyright_dates_do_not_part_two_records():
    one = from_marc(
        ("100", "1 ", {"a": "Quiroga, Horacio."}),
        ("245", "10", {"a": "Cuentos de la selva."}),
        ("260", "  ", {"a": "Buenos Aires :", "b": "Losada,", "c": "1994"}),
    )
    other = from_marc(
        ("100", "1 ", {"a": "QUIROGA, H."}),
        ("245", "10", {"a": "Cuentos de la selva."}),
        ("260", "  ", {"a": "Bs. As. :", "b": "Editorial Losada,", "c": "c1994"}),
    )
    assert verdict(one, other) is Verdict.SAME


def test_a_marked_article_and_an_edition_in_words_match_their_marc_forms():
    other = from_marc(
        ("245", "13", {"a": "El principito"}),
        ("250", "  ", {"a": "Segunda edición"}),
        ("260", "  ", {"b": "Emecé Editores,", "c": "1992"}),
    )
    assert verdict(book("| <El> principito | 2a ed. | Emecé | 1992"), other) is Verdict.SAME


def test_both_lengths_of_an_isbn_are_one_isbn():
    one, other = (
        book("| Rayuela ||| 1995", isbns=[ISBN]),
        book("| Rayuela : novela", isbns=[SAME_ISBN]),
    )
    assert verdict(one, other) is Verdict.SAME


def test_a_typo_in_the_title_does_not_part_two_records():
    one = book("| Geografia de la Argentina | | Estrada | 1988 | 320 p")
    other = book("| Geografía de la Argentna | | Estrada | 1988 | 320 p. : il.")
    assert verdict(one, other) is Verdict.SAME


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Matemática 4", "MATEMATICA IV"),
        ("Matemática 4", "Matemática 4º grado"),
        ("Matemática 4", "Matemática : cuarto grado"),
        ("Matemática 4", "Matemática 4 : EGB 2"),
        ("Matemática 4to. año", "Matemática 4° año"),
        ("Matemática 1er. año", "Matemática : primer año"),
        ("Matemática 4", "Matemática 4 : libro del alumno"),
        ("Matemática 4", "Matemáticas 4"),
        ("Matemática 4", "Matmática 4"),
        ("Cs. Naturales 5", "Ciencias naturales 5"),
        ("Lengua 6 : guía docente", "Lengua 6. Libro del docente"),
        ("Lengua 6 : guía para el maestro", "Lengua 6 (guía docente)"),
        ("Historia argentina, tomo II", "Historia argentina : v. 2"),
        ("Historia del siglo XX", "Historia del siglo 20"),
        ("20.000 leguas de viaje submarino", "20000 leguas de viaje submarino"),
        ("100 años de soledad", "Cien años de soledad"),
        ("La Argentina, 1983-89", "Argentina : 1983-1989"),
        ("¿Qué es la historia?", "Que es la historia"),
        ("Físico química 2", "Fisicoquímica 2"),
        ("Lengua & literatura 1", "Lengua y literatura I"),
        ("El niño y los sueños", "El nino y los suenos"),
        ("Principito, El", "El principito"),
        ("1984", "1984 : novela"),
    ],
)
def test_one_title_in_two_spellings_is_the_same(one, other):
    assert verdict(textbook(one), textbook(other)) is Verdict.SAME


@pytest.mark.parametrize(
    ("one", "other", "aspect"),
    [
        ("Matemática 4", "Matemática 5", "number"),
        ("Matemática IV", "Matemática V", "number"),
        ("Matemática 4 : EGB 2", "Matemática 2", "number"),
        ("Matemática : cuarto grado", "Matemática : quinto grado", "grade"),
        ("Matemática 1, tomo 2", "Matemática 2, tomo 1", "volume"),
        ("Matemática 2, tomo 1", "Matemática 1, tomo 1", "number"),
        ("Don Quijote : primera parte", "Don Quijote : segunda parte", "volume"),
        ("Enciclopedia escolar, tomo A", "Enciclopedia escolar, tomo B", "volume"),
        ("Inglés A", "Inglés B", "number"),
        ("Inglés A1", "Inglés A2", "number"),
        ("Memoria anual 1996", "Memoria anual 1997", "number"),
        ("Historia del siglo XIX", "Historia del siglo XX", "number"),
        ("Lengua 6", "Lengua 6 : guía docente", "companion"),
        ("Lengua 6", "Lengua 6 : recursos para el docente", "companion"),
        ("Lengua 6", "Lengua 6 : carpeta de actividades", "companion"),
        ("Física 1", "Física 1 : solucionario", "companion"),
        ("Lengua 6 : libro del alumno", "Lengua 6 : libro del profesor", "companion"),
        ("Ciencias naturales 5", "Ciencias sociales 5", "title"),
    ],
)
def test_the_books_of_a_course_stay_apart_even_under_one_isbn(one, other, aspect):
    assert aspect in vetoed(textbook(one), textbook(other))
    assert verdict(textbook(one, isbns=[ISBN]), textbook(other, isbns=[ISBN])) is not Verdict.SAME


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Matemática", "Matemática 4"),
        ("Lengua", "Lengua : EGB 4"),
        ("Ciencias 4", "Ciencias naturales 4"),
        ("Café con leche", "Café sin leche"),
        ("Química", "Química orgánica"),
        ("Química orgánica", "Química inorgánica"),
        ("Principios de microeconomía", "Principios de macroeconomía"),
        ("Historia de la filosofía", "Filosofía de la historia"),
        ("Cuentos de la selva", "Nuevos cuentos de la selva"),
        ("Manual 5 : Buenos Aires", "Manual 5 : Córdoba"),
        ("Biología 1 : polimodal", "Biología 1 : secundaria"),
        ("Historia argentina", "Historia argentina, tomo 1"),
    ],
)
def test_titles_that_may_be_different_books_go_to_review(one, other):
    assert verdict(textbook(one), textbook(other)) is Verdict.REVIEW


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Ed. Kapelusz S.A.", "Kapelusz"),
        ("Kapelusz Norma", "Editorial Kapelusz"),
        ("Aique Grupo Editor", "AIQUE"),
        ("F.C.E.", "Fondo de Cultura Económica"),
        ("CEAL", "Centro Editor de América Latina"),
        ("EUDEBA", "Editorial Universitaria de Buenos Aires"),
        ("UNAM", "Universidad Nacional Autónoma de México"),
        ("Siglo XXI", "Siglo 21 Editores"),
        ("Siglo XXI", "Siglo Veintiuno Editores"),
        ("Mc Graw Hill", "McGraw-Hill"),
        ("Ángel Estrada y Cía.", "Estrada"),
        ("Sudam.", "Editorial Sudamericana"),
        ("Ediciones S.M.", "SM"),
        ("A-Z Editora", "AZ"),
        ("A-Z Editora S.A.", "AZ"),
        ("Santilana", "Santillana"),
    ],
)
def test_one_publisher_in_two_forms_is_the_same(one, other):
    a, b = (book(f"| Geografía 2 | | {each} | 1990") for each in (one, other))
    assert compare(a, b).verdict is Verdict.SAME


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Losada", "Kapelusz"),
        ("Ediciones B", "Ediciones SM"),
        ("Universidad Nacional de Córdoba", "Universidad Nacional de Cuyo"),
    ],
)
def test_one_work_from_two_publishers_is_two_editions(one, other):
    a, b = (book(f"Hernández, José | Martín Fierro | | {each} | 1980") for each in (one, other))
    assert vetoed(a, b) == {"publisher"}


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("García Márquez, Gabriel", "Gabriel García Márquez"),
        ("García Márquez, Gabriel", "Márquez, Gabriel García"),
        ("Borges, Jorge Luis", "BORGES, J.L."),
        ("Borges, Jorge Luis, 1899-1986", "Borges"),
        ("Vega, Lope de", "De Vega, Lope"),
        ("Cortázar, Julio", "Cortazar, Julio, comp."),
        ("Bécquer, Gustavo Adolfo", "Béquer, G. A."),
        ("Borges, J. L. ; Bioy Casares, A.", "Bioy Casares, Adolfo ; Borges, Jorge Luis"),
    ],
)
def test_one_author_in_two_forms_is_the_same(one, other):
    a, b = (book(f"{each} | Obras completas | | Emecé | 1974") for each in (one, other))
    assert verdict(a, b) is Verdict.SAME


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Borges", "Lugones"),
        ("Machado, Antonio", "Machado, Manuel"),
        ("Ocampo, S.", "Ocampo, V."),
        ("García Lorca, Federico", "García Márquez, G."),
        ("Borges, J. L. ; Frías, Carlos", "Lugones, L. ; Frías, Carlos"),
    ],
)
def test_a_generic_title_by_two_authors_is_two_books(one, other):
    a, b = (book(f"{each} | Obras completas | | Emecé | 1974 | 900 p.") for each in (one, other))
    assert vetoed(a, b) == {"author"}


def test_the_statement_of_responsibility_stands_in_for_missing_authors():
    a, b = (textbook("Antología", responsibility=name) for name in ("Rubén Darío", "Amado Nervo"))
    assert vetoed(a, b) == {"author"}


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("2a ed. | Losada | 1990", "2da. edición | Losada | 1990", "same"),
        ("2ª ed. corr. y aum. | Losada | 1990", "2. ed. corregida | Losada | 1990", "same"),
        ("1a ed. | Losada | 1990", "| Losada | 1990", "same"),
        ("2a ed. | Losada | 1990", "2a ed., 3a reimp. | Losada | 1994", "same"),
        ("2a ed. | Losada | 1990", "3a reimpresión de la 2a ed. | Losada | 1994", "same"),
        ("| Losada | 1990 | 120 p.", "5a reimp. | Losada | 1999 | 120 p.", "same"),
        ("| Losada | 1990 | 120 p.", "| Losada | 1991 | 120 p.", "same"),
        ("| Losada | 1990 | 120 p.", "| Losada | 1990 | 118, [2] p.", "same"),
        ("| Losada | 1990 | 120 p.", "| Losada | 1999 | 120 p.", "review"),
        ("| Losada | 1990 | 120 p.", "| Losada | 1990 | 340 p.", "review"),
        ("| Losada | 1990", "Ed. abreviada | Losada | 1990", "review"),
        ("Ed. bonaerense | Losada | 1990", "Ed. Córdoba | Losada | 1990", "review"),
        ("7a ed. | Losada", "| Losada | 1990", "review"),
        ("2a ed. | Losada | 1990", "3a ed. | Losada | 1990", "different"),
        ("Vigésima primera edición | Losada | 1990", "20a ed. | Losada | 1990", "different"),
        ("Vigésima primera edición | Losada | 1990", "21a ed. | Losada | 1990", "same"),
        ("| Losada | 1980", "| Losada | 1994", "different"),
        ("| Losada | 1990 | t. 1", "| Losada | 1990 | t. 2", "different"),
    ],
)
def test_editions_reprints_and_extents(one, other, expected):
    a, b = (book(f"Quiroga, H. | Cuentos de la selva | {each}") for each in (one, other))
    assert verdict(a, b) == expected


def test_a_textbook_issued_again_next_year_is_not_taken_for_a_reprint():
    a, b = (book(f"Pérez, Ana | Lengua 6 | | Aique | {year} | 160 p.") for year in (2001, 2002))
    assert verdict(a, b) is Verdict.REVIEW


def test_volumes_that_share_the_isbn_of_their_set_stay_apart():
    a, b = (book("| Historia argentina", part=f"tomo {n}", isbns=[ISBN]) for n in ("I", "II"))
    assert vetoed(a, b) == {"volume"}


def test_unnumbered_volumes_are_told_by_their_own_isbns():
    a, b = (textbook("Atlas escolar", isbns=[ISBN, own]) for own in (OTHER_ISBN, "950-03-0211-X"))
    assert verdict(a, b) is Verdict.REVIEW


def test_different_isbns_need_a_person():
    a, b = (textbook("Lengua 6", isbns=[each]) for each in (ISBN, OTHER_ISBN))
    assert verdict(a, b) is Verdict.REVIEW


def test_a_placeholder_isbn_is_no_evidence():
    sparse = book("| Lengua 6", isbns=["0000000000"])
    assert verdict(sparse, sparse) is Verdict.REVIEW


@pytest.mark.parametrize(
    ("facts", "aspect"),
    [
        ({"online": True}, "carrier"),
        ({"medium": "recurso electrónico"}, "carrier"),
        ({"extent": "1 CD-ROM"}, "carrier"),
        ({"material": "video"}, "carrier"),
        ({"languages": ["eng"]}, "language"),
    ],
)
def test_another_carrier_or_language_vetoes_despite_the_isbn(facts, aspect):
    printed = {"isbns": [ISBN], "languages": ["spa"]}
    assert vetoed(book("| Facundo", **printed), book("| Facundo", **printed | facts)) == {aspect}


def test_two_bare_generic_titles_go_to_review_without_conflict():
    bare = book("| Antología")
    assert verdict(bare, bare) is Verdict.REVIEW
    full = book("Darío, Rubén | Antología | | Losada | 1980")
    assert verdict(bare, full) is Verdict.DIFFERENT
    assert not compare(bare, full).conflict


def test_records_without_a_title_never_merge():
    assert verdict(textbook("", isbns=[ISBN]), textbook("", isbns=[ISBN])) is not Verdict.SAME


def test_serials_go_by_issn_whatever_the_year_and_publisher():
    def serial(text, issn):
        return book(f"| Ciencia hoy | | {text}", material="serial", issns=[issn])

    one = serial("Asociación Ciencia Hoy | 1988", "0327-1218")
    assert verdict(one, serial("Paidós | 1995", "03271218")) is Verdict.SAME
    assert vetoed(one, serial("Asociación Ciencia Hoy | 1988", "1666-5171")) == {"issn"}


def test_bulletins_of_two_organisations_stay_apart():
    a, b = (
        book("| Boletín ||| 1980", material="serial", authors=[Name(name, "body")])
        for name in ("Academia Argentina de Letras", "Academia Nacional de la Historia")
    )
    assert vetoed(a, b) == {"author"}


def test_instalments_are_told_by_their_number_in_the_series():
    a, b = (
        book(
            "Prieto, A. | Historia de la literatura argentina | | CEAL | 1967 | 24 p.",
            series=[Series("Capítulo", f"Capítulo ; {number}")],
        )
        for number in (3, 4)
    )
    assert verdict(a, b) is not Verdict.SAME


def test_reports_are_told_by_their_numbers():
    a, b = (textbook("Calidad del agua potable", report_numbers=[n]) for n in ("IT-3", "IT-4"))
    assert verdict(a, b) is not Verdict.SAME


def test_a_summary_is_not_the_report():
    one = book("| Censo nacional agropecuario | | INDEC | 1988")
    other = book("| Censo nacional agropecuario : resumen ejecutivo | | INDEC | 1988")
    assert verdict(one, other) is Verdict.REVIEW


def test_articles_are_told_by_the_issue_they_are_in():
    def article(source):
        return book("Paz, Ana | Nota del editor ||| 1990", material="article", source=source)

    one = article("Ciencia hoy. -- Vol. 2, no. 7")
    assert verdict(one, article("Ciencia Hoy, v. 2, n. 7")) is Verdict.SAME
    assert verdict(one, article("Ciencia hoy. -- Vol. 2, no. 8")) is not Verdict.SAME


def test_reasons_name_their_aspect_and_put_the_gravest_first():
    found = compare(book("| Lengua 6 | 2a ed. | Aique | 2001"), book("| Lengua 6 | 3a ed. | Aique"))
    first = found.reasons[0]
    assert (first.tag, first.code, str(first)) == (
        "edition",
        "edition_veto",
        "The editions differ: 2 / 3.",
    )
    assert found.differences == {"edition"}
    assert {reason.tag for reason in found.reasons} == {"edition", "title", "publisher"}

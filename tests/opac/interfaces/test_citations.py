import re
from dataclasses import replace

from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from catalog.records.description import Description, Name, Resource
from opac.interfaces.citations import apa, bibtex, iso690, ris, schema_org

BORGES = Name("Borges, Jorge Luis", dates="1899-1986")
BOOK = Description(
    title_proper="Manual de zoología fantástica",
    subtitle="un bestiario",
    authors=[BORGES, Name("Guerrero, Margarita"), Name("Toledo, Francisco", role="il.")],
    has_main_author=True,
    edition="2a ed.",
    places=["México"],
    publishers=["Fondo de Cultura Económica"],
    year=1966,
    isbns=["968-16-0374-5 (rústica)"],
    languages=["spa"],
)
ARTICLE = Description(
    title_proper="¿Quién lee?",
    authors=[Name("Cruz, Jean-Paul de la")],
    material="article",
    source="La Obra. -- Vol. 75, no. 3 (1995), p. 12-15",
    year=1995,
)


def test_a_book_in_both_styles_and_languages():
    assert apa(BOOK) == (
        "Borges, J. L., & Guerrero, M. (1966). Manual de zoología fantástica: un bestiario "
        "(2a ed.). Fondo de Cultura Económica."
    )
    assert iso690(BOOK) == (
        "BORGES, Jorge Luis; GUERRERO, Margarita. Manual de zoología fantástica: un bestiario. "
        "2a ed. México: Fondo de Cultura Económica, 1966. ISBN 9681603745."
    )
    with translation.override("es"):
        assert apa(replace(BOOK, year=None)).startswith("Borges, J. L. y Guerrero, M. (s. f.).")


def test_an_article_and_a_chapter_name_their_source():
    chapter = replace(ARTICLE, source="Leer hoy. -- Lima : Sur, 1995. -- p. 7")

    assert apa(ARTICLE) == (
        "Cruz, J.-P. de la. (1995). ¿Quién lee? La Obra, Vol. 75, no. 3 (1995), p. 12-15."
    )
    assert "In: Leer hoy, Lima : Sur, 1995, p. 7." in iso690(chapter)
    assert {"TY  - JOUR", "T2  - La Obra", "SP  - 12", "EP  - 15"} <= {
        *ris([ARTICLE]).split("\r\n")
    }
    assert bibtex([chapter]).startswith("@incollection{cruz1995,")
    dated = replace(ARTICLE, source="Resumen. -- Caracas : Resumen. -- (jun. 1990), pp. 1-6")
    assert bibtex([dated]).startswith("@article{")


def test_editors_or_the_title_stand_in_for_missing_authors():
    anonymous = Description(title_proper="Popol Vuh", edition="1a ed.")
    edited = replace(anonymous, authors=[Name("Recinos, Adrián", role="comp.")])
    online = replace(anonymous, online=True, resources=[Resource("https://example.org/pv")])

    assert apa(anonymous) == "Popol Vuh. (n.d.)."
    assert apa(edited) == "Recinos, A. (Ed.). (n.d.). Popol Vuh."
    assert iso690(online) == "Popol Vuh [online]. Available from: https://example.org/pv"


def test_bibtex_keeps_text_as_text_and_its_keys_apart():
    odd = replace(BOOK, title_proper=r"100% \input{x}", authors=[Name("Ley and Orden", "body")])
    written = bibtex([BOOK, BOOK, odd])

    assert re.findall(r"@book\{(.*),", written) == ["borges1966", "borges1966-2", "ley1966"]
    assert r"100\% \textbackslash{}input\textbraceleft{}x" in written
    assert "author = {{Ley and Orden}}" in written


def test_structured_data_tells_authors_from_contributors():
    data = schema_org(BOOK, "https://example.org/titles/1")

    assert (data["@type"], data["isbn"], data["inLanguage"]) == ("Book", ["9681603745"], ["es"])
    assert data["contributor"] == [{"@type": "Person", "name": "Toledo, Francisco"}]
    assert schema_org(ARTICLE, "")["isPartOf"] == [{"@type": "Periodical", "name": "La Obra"}]


@given(st.text("a ,.-(){}\\\n\r\u2028", max_size=12) | st.text(max_size=12))
def test_no_text_breaks_a_citation_or_the_lines_and_braces_of_a_file(text):
    odd = Description(title_proper=text, authors=[Name(text)], source=text, publishers=[text])

    assert len(apa(odd).splitlines()) == len(iso690(odd).splitlines()) == 1
    assert all(re.match("[A-Z][A-Z0-9]  - ", line) for line in ris([odd]).splitlines()[:-1])
    assert bibtex([odd]).count("{") == bibtex([odd]).count("}")

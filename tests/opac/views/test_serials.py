import pytest

from tests.opac.pages import title_page
from tests.opac.shelf import serial
from tests.support.network import load

HOLDERS = "//ul[contains(@class, 'holders')]/li"


@pytest.fixture
def magazine(network):
    statements = {
        network.school: ["1983-1986 1-4", "1987 5(1-3)"],
        network.neighbour: ["1987 5(4)", "algunos sueltos"],
        network.distant: ["1985-1990"],
    }
    for library, held in statements.items():
        lines = [f"866 #0 $a{each}" for each in held]
        load(library, [serial("Aula abierta", "022 ## $a0328-2287", *lines)])


def test_the_years_of_each_library_are_charted_and_its_issues_put_in_words(client, magazine):
    page = title_page(client, "Aula abierta")
    assert page.texts("//table[@class='years-held']//td/span") == ["1987", "1985-1990", "1983-1987"]
    assert page.texts(f"{HOLDERS}[1]//li") == ["1987 · vol. 5 · n.º 4", "algunos sueltos"]


def test_who_has_an_issue_lists_the_certain_before_the_probable(client, magazine):
    page = title_page(client, "Aula abierta", year=1987, volume=5, number=3)
    assert page.texts(f"{HOLDERS}//h3") == ["Escuela Uno", "Escuela Tres"]
    assert page.of_class("badge") == ["Lo tiene", "Es probable: consulte a la biblioteca"]
    assert "Ninguna biblioteca" in title_page(client, "Aula abierta", year=1950).text


@pytest.mark.parametrize("named", ["$tEl Pizarrón", "$tOtro nombre$x0327-1218"])
def test_a_tie_stated_in_one_library_shows_at_both_ends(client, network, named):
    load(network.school, [serial("El Pizarrón", "022 ## $a0327-1218")])
    load(network.distant, [serial("Cuadernos", f"780 00 {named}")])
    later = title_page(client, "Cuadernos")
    assert later.of_class("relatives") == ["Continuación de El Pizarrón ISSN 0327-1218"]
    earlier = later.follow("El Pizarrón")
    assert earlier.of_class("relatives") == ["Continuada por Cuadernos"]


def test_a_tie_stated_at_both_ends_shows_once(client, school):
    first = serial("El Pizarrón", "001 1", "785 00 $tCuadernos$w2", "770 0# $tEl Recreo")
    load(school, [first, serial("Cuadernos", "001 2", "780 00 $tEl Pizarrón$w1")])
    page = title_page(client, "El Pizarrón")
    assert page.of_class("relatives") == [
        "Continuada por Cuadernos",
        "Tiene el suplemento El Recreo",
    ]


def test_a_name_that_several_serials_have_leads_to_none_of_them(client, network):
    load(network.school, [serial("Boletín", "022 ## $a0327-1218")])
    load(network.neighbour, [serial("Boletín", "022 ## $a0328-2287")])
    load(network.distant, [serial("Cuadernos", "780 00 $tBoletín")])
    page = title_page(client, "Cuadernos")
    assert page.of_class("relatives") == ["Continuación de Boletín"]
    assert not page.tree.xpath("//li[@class='relative']/a")
    assert title_page(client, "Boletín").of_class("relatives") == []

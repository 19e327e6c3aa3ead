"""Aleph's sequential text and SLiMS's CSV."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.catalog.files.samples import read
from tests.catalog.systems.tools import copies, counts
from tests.support.network import load, stored

ALEPH = """\
000000007 FMT   L BK
000000007 LDR   L 00000nam^a22^^^^^^i^4500
000000007 008   L 780804s1977^^^^ag^||||||b||||001^0|spa||
000000007 24513 L $$aEl ñandú :$$bx^2
000000007 520   L $$aUn ave
000000007 520   L $$9^^$$aque corre.
000000007 8524  L $$bCEN$$jA 1$$p15
000000007 Z30-1 L $$1CEN$$3A 1$$515
000000008 LDR   L 00000nam^a22^^^^^^i^4500
una línea rota
000000009 24500 L $$aZama
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
def test_aleph_is_read_however_it_was_saved_and_a_bad_line_costs_one_record(ending, encoding):
    reading = read(ALEPH.replace("\n", ending).encode(encoding))
    first, last = reading.records
    assert (first.value("001"), first.value("008")[11:18], first.leader[5:10]) == (
        "000000007",
        "    ag ",
        "nam a",
    )
    assert (first.first("245").text, first.texts("520")) == (
        "El ñandú : x^2",
        ["Un ave que corre."],
    )
    assert (last.text("245", "a"), reading.codes) == ("Zama", ["bad-line"])


def test_an_aleph_item_that_is_in_two_fields_is_one_copy(school):
    load(school, ALEPH.encode())
    assert copies(school, "inventory", "call_number") == [("15", "A 1")]


@given(st.lists(st.text("añ ^.", min_size=1, max_size=9).filter(str.strip), min_size=1, max_size=4))
def test_aleph_keeps_any_text(titles):
    lines = "".join(f"{at:09} 24500 L $$a{title}\n" for at, title in enumerate(titles))
    assert [each.first("245").subfields for each in read(lines.encode()).records] == [
        [("a", t.rstrip())] for t in titles
    ]


SLIMS_HEADINGS = (
    "title,gmd_name,edition,isbn_issn,publisher_name,publish_year,collation,series_title,"
    "call_number,language_name,place_name,classification,notes,image,sor,authors,topics,item_code\n"
)
SLIMS = (
    '"El mar : cuentos","Text","2a ed.","843760494X","Faro","1999","90 p. : il.","","863 SOS m",'
    '"Spanish","Lima","863","L\\\'aigua","mar.jpg","",'
    '"<Sosa, Ana><Rey, Teo>","<Mar><Islas>","<B01><B02>"\n'
    '"Zama","Text","","","","","","","","","","NONE","","","","","",""\n'
)


@pytest.mark.parametrize("headings", ["", SLIMS_HEADINGS.upper()], ids=["bare", "headed"])
def test_slims_is_read_with_or_without_headings_and_again(school, headings):
    assert counts(load(school, (headings + SLIMS).encode())) == (2, 0, 0, 2)
    found = stored(school)[0].description
    assert ([each.name for each in found.authors], found.subjects) == (
        ["Sosa, Ana", "Rey, Teo"],
        ["Mar", "Islas"],
    )
    assert (found.imprint, found.call_number, found.summaries) == (
        "Lima : Faro, 1999",
        ["863 SOS m"],
        ["L'aigua"],
    )
    assert counts(load(school, (headings + SLIMS.replace("<B02>", "<B03><B04>")).encode())) == (
        0,
        1,
        1,
        3,
    )
    assert copies(school, "inventory") == [("B01",), ("B03",), ("B04",)]


def test_slims_lists_are_split_in_a_sheet_whose_columns_were_changed(school):
    load(school, b'title,authors\nEl mar,"<Sosa, Ana><Rey, Teo>"\n')
    assert [each.name for each in stored(school)[0].description.authors] == [
        "Sosa, Ana",
        "Rey, Teo",
    ]

import pytest

from catalog.records.identifiers import isbn_key
from tests.catalog.systems.tools import copies, counts, exported, public_text, zipped
from tests.shared_data import shared_file
from tests.support.network import load, stored, titles_found

SAMPLES = {
    "aguapey/MARC.ISO": ("aguapey", 5, 10, "Pedagogía social y política", "37.013 LUPR"),
    "abies2/catalogo.txt": ("abies", 85, 101, "Un plato de blandiblú", "82*355 MEN pla"),
    "unimarc/pmb.iso": ("unimarc", 2, 2, "Trois fêlés et un pendu", "Romans Enfants"),
    "unimarc/marcjs-bib.mrc": ("unimarc", 6, 6, "John Fell", "Morison, Stanley"),
    "unimarc/short.bnr.1993.mrc": ("unimarc", 10, 0, "7 dimineţi", "Stăniloae, Dumitru"),
    "unimarc/serial.bnr.1993.mrc": ("unimarc", 11, 0, "24 ore mureşene", "1221-8472"),
    "aleph/ghent.txt": ("marc21", 9, 16, "Sachtypologie", "BIB.VOLK.005568"),
    "espabiblio/sample_MARC.mrc": ("marc21", 98, 0, "El Desafío ecológico", "Ander-Egg"),
    "holdings/multiple_852s.xml": ("marc21", 1, 3, "Modern Electrosynthetic", "Årg. 24-40"),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_needs_no_flags_and_changes_nothing_the_second_time(school, client, name):
    format_, books, items, title, shown = SAMPLES[name]
    report = load(school, shared_file(name))
    assert (report.job.format, counts(report)) == (format_, (books, 0, 0, items))
    row = next(each for each in stored(school) if each.description.title.startswith(title))
    assert shown in public_text(client, row)
    assert counts(load(school, shared_file(name))) == (0, 0, books, items)


@pytest.mark.parametrize("to", ["aguapey", "unimarc", "marc21"])
@pytest.mark.parametrize("name", list(SAMPLES)[:7:2])
def test_an_export_of_a_sample_says_the_same_elsewhere_and_changes_nothing_here(network, name, to):
    load(network.school, shared_file(name))
    content = exported(network.school, to)
    assert load(network.neighbour, content).job.format == to

    def facts(library):
        described = (row.description for row in stored(library))
        return [
            (d.year, d.languages, len(d.authors), list(map(isbn_key, d.isbns)), len(d.subjects))
            for d in described
        ]

    assert facts(network.neighbour) == facts(network.school)
    columns = ("inventory", "call_number", "status", "location")
    assert copies(network.neighbour, *columns) == copies(network.school, *columns)
    assert counts(load(network.school, content))[:2] == (0, 0)


def test_aguapeys_own_file_is_exported_as_it_came(school):
    load(school, shared_file("aguapey/MARC.ISO"))
    original = shared_file("aguapey/MARC.ISO").read_bytes()
    assert exported(school, "aguapey").split() == original.split()


@pytest.mark.parametrize("together", [True, False])
def test_real_holdings_reach_their_serials_by_a_former_number(school, client, together):
    files = {n: shared_file(f"holdings/serials_{n}.xml").read_bytes() for n in ("mfhd", "marc21")}
    for content in [zipped(files)] if together else reversed(files.values()):
        load(school, content)
    rows = stored(school)
    assert len(rows) == len(titles_found("")) == 7
    assert [row.description.holdings for row in rows[2::2]] == [
        ["2007 (primavera,verano,otoño,invierno)", "2008 (primavera,verano)"],
        ["2000/2001 - 2003/2004", "2004/2005"],
        ["2007 v.18 (4)", "2007 v.19 (1,2)"],
    ]
    assert "Lo tiene" in public_text(client, rows[6], "?volume=19&number=2")
    assert "Lo tiene" not in public_text(client, rows[6], "?volume=19&number=3")
    assert counts(load(school, files["mfhd"]))[:3] == (0, 0, 7)

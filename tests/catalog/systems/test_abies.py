from xml.sax.saxutils import escape

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from catalog.importing.missing import missing_records
from tests.catalog.files.samples import read, refusal
from tests.catalog.staff.imports.wizard import text
from tests.catalog.systems.tools import copies, counts, everything_kept, public_text, zipped
from tests.support.network import load, stored, titles_found


def row(kind, id_, **texts):
    children = "".join(
        f"<{name}>{each}</{name}>" for name, said in texts.items() for each in said.split("|")
    )
    return f'<{kind} id_documento="{id_}">{children}</{kind}>\n'


def link(book, author, role):
    return row(
        "Catalogo_Auxiliar_FondoAutor",
        0,
        IdDocumentoPrincipal=book,
        IdDocumentoRelacionado=author,
        ValorRelacionado=role,
    )


EXPORT = f"""<?xml version="1.0" encoding="UTF-8"?>
<Fichero>
<Centros><Centro Email="Secreto"/></Centros>
<Ejemplares>
<Ejemplar Id="2" IdRegistro="70" CodigoEjemplar="000003A" NumRegistro="2" Signatura1="N" Signatura2="SOS" Signatura3="mar" Estado="1" Ubicacion="-1"/>
<Ejemplar Id="1" IdRegistro="70" CodigoEjemplar="000002W" NumRegistro="2" Signatura1="N" Signatura2="SOS" Signatura3="mar" Estado="0" Ubicacion="5" Fecha="2022-02-01" Importe="12.50" Procedencia="Privado" IdTipoEjemplar="4"/>
<Ejemplar Id="3" IdRegistro="71" CodigoEjemplar="000004G" Estado="0" IdTipoEjemplar="9"/>
<Ejemplar Id="4" IdRegistro="999" CodigoEjemplar="000005M" Estado="0"/>
</Ejemplares>
<Documentos>
{row("Libro", 70, Titulo="Las mareas del año", RestoTitulo="cuentos", Autor="REY, Teo|SOSA, Ana", Editorial="Faro|Faro", FechaEdicion="Registro 2022", Lengua="12", Pais="3", Descriptor="Narrativa", OtroDescriptor="8", Sinopsis="Un mar.")}
{row("Juego", 71, Titulo="Ajedrez", Autor="AAVV", Fabricante="Lúdica", FechaEdicion="2008.")}
{row("Video", 72, Titulo="Ríos", Autor="ANONIMO", Lengua="Inglés")}
{row("Catalogo_Auxiliar_Autor", 1, Nombre="SOSA, Ana", FechaAsociada="1950-")}
{row("Catalogo_Auxiliar_Autor", 2, Nombre="REY, Teo")}
{row("Catalogo_Auxiliar_Autor", 3, Nombre="Club del Mar", TipoAutor="Entidad")}
{row("Catalogo_Auxiliar_Ubicacion", 5, Ubicacion="Aula 2")}
{row("Catalogo_Auxiliar_Descriptor", 8, descripcion="Océanos")}
{link("70", "2", "il.")}{link("70", "1", "aut")}{link("70", "3", "adapt.")}{link("404", "1", "aut.")}
</Documentos>
<Lectores><Lector Nombre="Secreto" Email="Secreto"/></Lectores>
<Prestamos><Prestamo IdEjemplar="2" IdLector="Secreto"/></Prestamos>
<TiposEjemplar><TipoEjemplar IdTipoEjemplar="9"><TipoEjemplarI18n IdIdioma="1" TipoEjemplar="No prestable"/></TipoEjemplar></TiposEjemplar>
</Fichero>
"""  # noqa: E501


def test_the_zip_is_read_whole_and_its_readers_are_neither_read_nor_kept(wizard, school, client):
    upload = wizard.drop(
        zipped({"ficheroExportacionDatos.xml": EXPORT, "fotos.csv": "Secreto;1\nb;2"}),
        name="exportacion.zip",
    )
    assert "Readers and loans were skipped without being read: Lectores, Prestamos" in text(
        wizard.page
    )
    assert "Secreto" not in everything_kept(school)
    job = wizard.start(upload)
    assert (job.format, job.created, job.items, job.set_aside) == ("abies", 3, 3, 1)
    book, game, video = (each.description for each in stored(school))
    assert [tuple(each) for each in book.authors] == [
        ("SOSA, Ana", "person", "1950-", ""),
        ("REY, Teo", "person", "", "ilustrador"),
        ("Club del Mar", "body", "", "adaptador"),
    ]
    assert (book.title, book.imprint, book.year, book.subjects) == (
        "Las mareas del año : cuentos",
        "Faro",
        None,
        ["Narrativa", "Océanos"],
    )
    assert (game.material, game.authors, game.imprint) == ("object", [], "Lúdica, 2008")
    assert (video.material, video.authors, video.languages) == ("video", [], ["eng"])
    assert copies(school, "barcode", "call_number", "status", "location", "price") == [
        ("000002W", "N SOS mar", "available", "Aula 2", "12.50"),
        ("000003A", "N SOS mar", "on_loan", "", ""),
        ("000004G", "", "reference", "", ""),
    ]
    public = public_text(client, stored(school)[0])
    assert not [each for each in ("Privado", "12.50", "Registro 2022") if each in public]
    assert counts(load(school, EXPORT.encode())) == (0, 0, 3, 3)


@pytest.mark.parametrize("scanned", ["000004G", "000004g"])
def test_a_barcode_scans_with_its_check_letter(wizard, school, scanned):
    load(school, EXPORT.encode())
    page = wizard.client.get(
        reverse("staff:items", args=[school.code]), {"q": scanned}, follow=True
    )
    assert ("Ajedrez" in page.text, "mareas" in page.text) == (True, False)


def test_next_terms_export_returns_loans_and_offers_to_withdraw_what_is_gone(school):
    load(school, EXPORT.encode())
    lines = (
        each
        for each in EXPORT.replace('Estado="1"', 'Estado="0"').splitlines()
        if "<Video" not in each
    )
    report = load(school, "\n".join(lines).encode())
    assert (counts(report), copies(school, "status")[1]) == ((0, 1, 1, 3), ("available",))
    assert [each.description.title for each in missing_records(report.job)] == ["Ríos"]


@pytest.mark.parametrize(
    "resaved",
    [
        EXPORT.encode("cp1252"),
        EXPORT.encode("utf-16"),
        EXPORT.encode("utf-8-sig") + b"\x1a\0",
        b"\n" + EXPORT.replace("\n", "\r\n").encode(),
        EXPORT.replace("Un mar.", "<![CDATA[Un mar.]]>").replace("Faro", "Faro\x0b&#2;").encode(),
    ],
)
def test_a_file_that_was_saved_again_reads_the_same(resaved):
    assert read(resaved).records == read(EXPORT.encode()).records


@pytest.mark.parametrize(
    ("damaged", "code"),
    [
        (EXPORT[:-300], "cut-off"),
        (EXPORT.replace("</Libro>", "</Libros>"), "bad-xml"),
        (
            EXPORT.replace("<Fichero>", '<!DOCTYPE Fichero [<!ENTITY a "b">]><Fichero>'),
            "xml-entities",
        ),
        (EXPORT.replace("Un mar.", "<a>" * 50), "nested-too-deep"),
    ],
    ids=range(4),
)
def test_a_damaged_file_is_refused_with_its_cause_and_not_kept(wizard, school, damaged, code):
    assert refusal(damaged.encode()).code == code
    wizard.drop(damaged.encode(), name="abies.xml")
    assert 'class="notice error"' in text(wizard.page)
    assert "Secreto" not in everything_kept(school)


def test_a_state_that_is_not_known_is_not_shown_as_available(school):
    report = load(school, EXPORT.replace('Estado="1"', 'Estado="4"').encode())
    assert (copies(school, "status")[1], report.counts["unknown-state"]) == (("processing",), 1)


@given(st.text("añÉ&<>\"' 北", min_size=1, max_size=20).filter(str.strip))
def test_any_text_comes_through(typed):
    content = EXPORT.replace("Un mar.", escape(typed)).encode()
    assert read(content).records[0].text("520", "a") == " ".join(typed.split())


def report_row(id_, barcode, title):
    cells = dict.fromkeys(range(50), "") | {
        0: "1997",
        1: "Sosa, Ana",
        3: barcode,
        10: id_,
        36: "False",
        46: "Libro",
        47: title,
    }
    cells |= {40: "N", 41: "SOS", 42: "mar", 45: "NO PRESTABLE", 49: "Biblioteca"}
    return ";".join(f'"{each}"' if each else "" for each in cells.values())


def test_abies_2s_report_needs_no_headings(school):
    rows = [
        report_row("1", "000001R", "El ñandú"),
        report_row("2", "000002W", "Zama"),
        report_row("1", "000003A", "El ñandú"),
    ]
    content = "\r".join(
        ["Biblioteca", "Abies", "Informe", "14/10/2017 20:17:11", "", *rows, rows[0], "roto;x"]
    )
    report = load(school, content.encode("latin-1"))
    assert (report.job.format, counts(report), report.job.set_aside, report.job.rejected) == (
        "abies",
        (2, 0, 0, 3),
        1,
        1,
    )
    assert (titles_found("ñandú"), copies(school, "barcode", "status")[1]) == (
        ["El ñandú"],
        ("000003A", "reference"),
    )


def test_a_report_of_a_few_columns_is_read_by_its_values(school):
    titles = [
        "El mar de los piratas",
        "La casa del árbol",
        "Un día en la granja",
        "Los osos toman el sol",
        "La vida en el río",
        "El viaje de Ana",
    ]
    rows = [
        f'"Sosa, Ana";"00000{at}R";"860*35{at}-SOS-mar";"{title}"'
        for at, title in enumerate(titles, 1)
    ]
    load(school, "\r".join(["Biblioteca", "Abies", "Informe", "14/10/2017", "", *rows]).encode())
    assert copies(school, "inventory", "call_number")[0] == ("000001R", "860*351-SOS-mar")

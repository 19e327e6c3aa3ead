import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.files.encodings import iso5426
from catalog.files.encodings.charsets import clean
from catalog.formats.unimarc import FORMAT
from catalog.maintenance.derived import stamp_new_catalogue, update_records
from catalog.models import CatalogRecord, Catalogue
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.record import Field, Record
from tests.catalog.files.samples import iso, read
from tests.catalog.formats.marc_tools import faults_of
from tests.catalog.systems.tools import copies, counts, exported, public_text
from tests.support.network import book, change, file_bytes, load, marc, stored, titles_found

LEADER = "00000nam0 2200000   450 "


def unimarc(title, *lines, number=1, leader=LEADER):
    return marc(
        f"001 {number}",
        "100 ## $a20070101d2007    m  y0spay50      ba",
        f"200 1# $a{title}",
        *lines,
        leader=leader,
    )


FULL = unimarc(
    "\x98El \x9ctúnel$bTexte imprimé$enovela$fErnesto Sabato$gil. de Ana Sosa",
    "010 ## $a84-376-0494-X$brústica$dSecreto",
    "101 0# $aspa",
    "205 ## $a2.ª ed.",
    "210 ## $aMadrid$bMadrid$cCátedra$d2007$9id:4",
    "214 ## $aMadrid$cCátedra$d2007",
    "215 ## $a165 p.$cil.$d18 cm",
    "225 2# $aLas |letras$v55",
    "410 #0 $tLas letras$v55",
    "330 ## $aUn pintor cuenta su crimen.",
    "606 ## $aPintores$yArgentina$zSiglo XX",
    "610 0# $a ; celos;crimen",
    "700 #1 $aSabato$bErnesto$f1911-....$4070",
    "702 #1 $aSosa$bAna$4440",
    "712 02 $aEspaña$bMinisterio de Cultura",
    "818 ## $aSecreto",
    "995 ## $aSecreto$f7$kN SAB",
    "996 ## $f7$kN SAB$vAula 2$30$uSecreto$9expl_id:3",
)


def described(record):
    return describe(FORMAT.to_marc(FORMAT.public_part(record)))


def test_a_record_reads_as_its_cataloguer_meant(tmp_path):
    found = described(FULL)
    assert (found.title, found.filing_title) == ("El túnel : novela", "túnel : novela")
    assert (found.imprint, found.physical) == ("Madrid : Cátedra, 2007", "165 p. : il. ; 18 cm")
    assert [(each.name, each.dates, each.role) for each in found.authors] == [
        ("Sabato, Ernesto", "1911-", ""),
        ("Sosa, Ana", "", "ilustrador"),
        ("España. Ministerio de Cultura", "", ""),
    ]
    assert found.subjects == ["Pintores -- Argentina -- Siglo XX", "celos", "crimen"]
    assert ([each.statement for each in found.series], found.isbns) == (
        ["Las letras ; 55"],
        ["843760494X (rústica)"],
    )
    assert faults_of([FORMAT.to_marc(FULL).marc], tmp_path) == []


def test_marc_21_comes_back_from_unimarc_with_the_same_description():
    hub = FORMAT.to_marc(FORMAT.public_part(FULL)).marc
    back = FORMAT.from_marc(hub)
    assert (described(back), FORMAT.check(back)) == (describe(Crosswalked(hub)), [])


def test_private_marc_21_stays_private_in_unimarc():
    private = (
        "541 ## $aSecreto",
        "561 0# $aSecreto",
        "590 ## $aSecreto",
        "583 ## $aSecreto 2",
        "020 ## $cSecreto",
    )
    converted = FORMAT.from_marc(book("Zama", *private))
    assert (str(converted).count("Secreto"), "Secreto" in str(FORMAT.public_part(converted))) == (
        5,
        False,
    )


def test_an_article_names_its_serial_and_issue_in_either_kind_of_link():
    leader = LEADER.replace("am", "aa")
    plain = unimarc("Ríos", "461 #1 $tCuencas$x0328-2287", "463 #1 $vn.º 4$d2007", leader=leader)
    embedded = unimarc(
        "Ríos",
        "461 #1 $1011  $a0328-2287$12001 $aCuencas",
        "463 #1 $12001 $vn.º 4$1210  $d2007",
        leader=leader,
    )
    assert described(plain).source == described(embedded).source == "Cuencas. -- n.º 4, 2007"
    assert [each.key for each in FORMAT.links(embedded)] == ["0328-2287"]


TITLE = "Canción de la niña pingüino"


@pytest.mark.parametrize(
    "typed",
    [
        TITLE.encode(),
        TITLE.encode("latin-1"),
        TITLE.encode().decode("latin-1").encode(),
        b"Canci\xc2on de la ni\xc4na ping\xc8uino",
    ],
)
@pytest.mark.parametrize("others", [0, 1, 5])
def test_every_character_set_is_read_whatever_else_is_in_the_file(typed, others):
    marc8 = iso([(b"245", b"10\x1faEl \xe4nand\xe2u")], coding=b" ")
    reading = read(marc8 * others + iso([(b"200", b"1 \x1fa" + typed)], coding=b" ") * 2)
    assert [each.fields[0].text for each in reading.records] == ["El ñandú"] * others + [TITLE] * 2
    assert set(reading.codes) <= {"resaved"}


@pytest.mark.skipif(not shutil.which("yaz-iconv"), reason="yaz-iconv is not installed")
def test_iso_5426_agrees_with_yaz():
    known = [
        bytes([byte]) + b"a"
        for byte in range(0xA1, 0x100)
        if "\ufffd" not in iso5426.decode(bytes([byte]))
    ]
    data = b" ".join(known)
    theirs = subprocess.run(
        ["yaz-iconv", "-f", "iso5426", "-t", "utf-8"], input=data, capture_output=True, check=True
    )
    assert len(known) > 70
    assert clean(iso5426.decode(data)) == clean(theirs.stdout.decode())


def test_xml_may_be_marcxml_twice_encoded_or_pmbs_own():
    twice = file_bytes([unimarc(TITLE)], "marcxml").decode("latin-1").encode()
    own = f"""<?xml version="1.0"?><unimarc><notice><rs>n</rs><dt>a</dt><bl>m</bl><hl>*</hl>
        <f c="001">7</f><f c="200" ind="1 "><s c="a">{TITLE}</s></f></notice>
        <notice><f c="001">8</unimarc>"""
    assert described(read(twice).records[0]).title == TITLE
    reading = read(own.encode())
    assert (described(reading.records[0]).title, reading.codes) == (TITLE, ["cut-off"])


@pytest.mark.parametrize("books", [1, 3])
def test_a_mixed_file_is_read_record_by_record_and_again(school, client, books):
    def records(title):
        authority = marc(
            "001 9",
            "100 ## $a20070101aspay50      ba0",
            "250 ## $aSelvas",
            leader=LEADER.replace("a", "x"),
        )
        hub = [book(f"{title} {n}", "952 ## $p1", number=f"m{n}") for n in range(books)]
        return [FULL, unimarc(title, "995 ## $f8", number=2), authority, *hub]

    report = load(school, records("Zama"))
    assert (counts(report), report.job.set_aside) == ((books + 2, 0, 0, books + 2), 1)
    assert [row.format for row in stored(school)] == ["unimarc"] * 2 + ["marc21"] * books
    assert copies(school, "location", "status")[0] == ("Aula 2", "reference")
    assert "Secreto" not in public_text(client, stored(school)[0])
    assert counts(load(school, records("Zama, novela")))[:3] == (0, books + 1, 1)
    assert len(titles_found("zama novela")) == books + 1


def test_an_export_declares_unicode_and_gives_pmb_both_its_fields(school):
    load(
        school,
        [FULL.with_fields(Field(tag, value.replace("y50", "y01")) for tag, value in FULL.fields)],
    )
    [row] = stored(school)
    change(row, copies=[*row.copies(), type(row.copies()[0])("8")])
    content = exported(school, "unimarc")
    [record] = read(content).records
    assert (content[9:10], content[20:24], record.text("100", "a")[26:28]) == (b" ", b"450 ", "50")
    assert (record.texts("995", "f"), record.texts("996", "f")) == (["7", "8"], ["7"])


def test_a_book_is_catalogued_on_its_worksheet(new):
    editor = new("unimarc").add(("200", "1 $aLa noche"), ("210", "  $d1999"), ("995", "  $f15$kN"))
    row = editor.save()
    assert (row.description.filing_title, row.rule_problems, row.copies()[0].inventory) == (
        "noche",
        None,
        "15",
    )
    assert (row.content.value("001"), row.content.text("100", "a")[8:13]) == (
        row.control_number,
        "d1999",
    )
    assert "200" in new("unimarc").add(("210", "  $d1999")).refusal()


def test_an_upgrade_reads_as_unimarc_what_was_stored_as_marc_21(school):
    stamp_new_catalogue()
    load(school, [book("Madrid 2007", number=1)])
    CatalogRecord.objects.update(fields=FULL.fields, leader=LEADER)
    Catalogue.objects.update(versions={"description": 1})
    update_records()
    assert (titles_found("sabato"), copies(school, "inventory")) == (
        ["El túnel : novela"],
        [("7",)],
    )


_TEXT = st.text(alphabet="ab1 ,@|<>\x98\x9cñ-0", max_size=12)
_FIELDS = st.builds(
    Field.marc,
    st.sampled_from([*FORMAT.definition.fields, "996", "245", "773", "100", "264"]),
    st.text(" 012", max_size=2),
    st.lists(st.tuples(st.sampled_from("abcdefhtv0149"), _TEXT), max_size=4),
)


@given(st.lists(_FIELDS, max_size=8), st.text("amsx ", max_size=9))
def test_no_record_trips_either_crosswalk(fields, leader):
    record = Record(fields, leader)
    FORMAT.check(record), FORMAT.links(record), FORMAT.write_copies(FORMAT.read_copies(record))
    assert len(FORMAT.to_marc(record).marc.value("008")) == 40
    assert FORMAT.claims(FORMAT.from_marc(record)) or not FORMAT.from_marc(record).first("200")

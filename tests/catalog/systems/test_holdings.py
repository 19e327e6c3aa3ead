import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.actions.imports.undo_import import undo_import
from catalog.actions.permissions import OPERATOR
from catalog.importing.missing import missing_records
from catalog.records.holdings.coded import coded_statements
from catalog.records.holdings.coverage import holds
from catalog.records.record import Field
from tests.catalog.staff.imports.editing import edit
from tests.catalog.systems.tools import copies, counts, public_text
from tests.support.network import book, load, marc, stored

CAPTIONS = "$81$av.$bno.$u4$vr$i(year)$j(month)"


def holdings(number, of, *lines, kind="ny"):
    return marc(f"001 {number}", f"004 {of}", *lines, leader=f"00000{kind}  a22000003  4500")


def run(number, volumes):
    return holdings(number, 1, f"853 20 {CAPTIONS}", f"863 40 $81.1$a{volumes}$xSecreto")


@pytest.mark.parametrize(
    ("captions", "coded", "statements"),
    [
        (CAPTIONS, "$a1-10$i1990-1999", ["1990-1999 v.1-10"]),
        (CAPTIONS, "$a3$b1-2$i1992$j01-04", ["1992 v.3 (1-2)"]),
        (
            CAPTIONS,
            "$a1-5$b3-2$i1990-1994",
            ["1990 v.1 (3-4)", "1991-1993 v.2-4", "1994 v.5 (1-2)"],
        ),
        (CAPTIONS, "$a7-$i1996-", ["1996 v.7-"]),
        (CAPTIONS, "$a10/11$b4/1$i2007", ["2007 v.10 (4)", "2007 v.11 (1)"]),
        (CAPTIONS.replace("$vr", "$vc"), "$a1-5$b3-18$i1990-1994", ["1990-1994 v.1-5 (3-18)"]),
        ("$81$ano.$i(year)", "$a12-30$i1990-1991", ["1990-1991 n.12-30"]),
        (
            "$81$a(year)$b(month)",
            "$a1990-1992$b11-02",
            ["1990 (nov-dic)", "1991", "1992 (ene-feb)"],
        ),
    ],
)
def test_a_coded_run_becomes_statements_that_can_be_asked(captions, coded, statements):
    pattern, issues = marc(f"853 20 {captions}", f"863 40 $81.1{coded}").fields
    assert coded_statements([pattern], [issues]) == statements
    assert all(
        holds([each], int(each[:4]), None, None).name == "YES"
        for each in statements
        if "(" not in each and "n." not in each
    )
    assert all(holds([each], int(each[:4]), None, None) for each in statements)


@given(st.lists(st.tuples(st.sampled_from("8abijuv"), st.text("12-/. a²", max_size=6)), max_size=5))
def test_no_coded_field_trips_the_reader(subfields):
    field = Field.marc("863", "40", subfields)
    assert all(coded_statements([field], [field]))


def test_readers_see_the_run_the_supplement_and_the_index(school, client):
    others = ("854 20 $81$a(year)", "864 40 $81.1$a1985", "868 #0 $aÍndice v.1-10")
    record = run("h1", "1-10$i1990-1999")
    load(
        school,
        [record.with_fields([*record.fields, *marc(*others).fields]), book("Cuencas", number=1)],
    )
    [row] = stored(school)
    page = public_text(client, row, "?year=1995")
    assert [
        each in page
        for each in ("Lo tiene", "Suplementos</span> 1985", "Índice v.1-10", "Secreto", "holdings:")
    ] == [True] * 3 + [False] * 2
    assert "Lo tiene" not in public_text(client, row, "?year=1985")


def test_a_later_file_adds_changes_and_deletes_holdings_and_can_be_undone(school):
    load(school, [book("Cuencas", number=1), book("Zama", number=2)])
    report = load(school, [run("h1", "1-2"), run("h2", "8")])
    assert (counts(report), report.job.set_aside, list(missing_records(report.job))) == (
        (0, 1, 0, 0),
        1,
        [],
    )
    assert counts(load(school, [run("h1", "1-2")]))[:3] == (0, 0, 1)
    changed = load(school, [run("h1", "1-3"), holdings("h2", 1, kind="dy")])
    assert stored(school)[0].description.holdings == ["v.1-3"]
    undo_import(OPERATOR, changed.job)
    assert stored(school)[0].description.holdings == ["v.1-2", "v.8"]


def test_copies_come_from_852_and_876_and_outlast_a_change_of_the_book(school):
    pieces = holdings(
        1, 1, "852 ## $bCEN$h863$iD5", "876 ## $p7$c12.50", "876 ## $p8$jLost", kind="nx"
    )
    records = [
        book("Zama", "952 ## $p6", number=1),
        pieces,
        holdings(2, 1, "852 ## $bSUR", kind="nx"),
    ]
    assert counts(load(school, records)) == (1, 0, 0, 4)
    expected = [
        ("6", "", "", "available"),
        ("7", "CEN", "863 D5", "available"),
        ("8", "CEN", "863 D5", "lost"),
        ("", "SUR", "", "available"),
    ]
    assert counts(load(school, records)) == (0, 0, 1, 4)
    load(school, [book("Zama", "500 ## $aNovela", "952 ## $p6", number=1)])
    assert copies(school, "inventory", "branch", "call_number", "status") == expected


def test_holdings_never_replace_what_staff_edited_but_may_add_to_it(school):
    load(school, [book("Cuencas", number=1), run("h1", "1")])
    edit(stored(school)[0])
    assert load(school, [run("h1", "2")]).counts["edited-here"] == 1
    assert load(school, [run("h2", "5")]).job.updated == 1
    assert stored(school)[0].description.holdings == ["v.1", "v.5"]


def test_holdings_whose_book_is_nowhere_are_set_aside_with_its_number(school):
    report = load(school, [book("Zama", number=2), holdings(2, 404, "852 ## $hZ1")])
    assert (report.job.set_aside, "404" in report.warnings()[0], copies(school)) == (1, True, [])

from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

from catalog.models.people import Role
from catalog.records.copy import Copy, Status
from catalog.staff.dashboard import counting
from tests.support.browser import assert_accessible
from tests.support.network import book, change, load, make_person, stored
from tests.support.staff import sign_in


def novel(title, year, subject):
    imprint = f"260 ## $bLosada,$c{year}"
    return book(title, "100 1# $aArlt, Roberto", imprint, f"650 #4 $a{subject}", number=title)


@pytest.fixture
def supervisor(network, client, monkeypatch):
    monkeypatch.setattr(counting, "SLOW_SECONDS", float("inf"))
    shared = novel("Los siete locos", 1985, "Ficción$xHistoria")
    toy, flames = (
        novel("El juguete rabioso", 1890, "FICCION"),
        novel("Los lanzallamas", 1999, "=1+1"),
    )
    load(network.school, [shared, toy])
    load(network.neighbour, [shared, flames])
    load(network.distant, [toy, flames])
    change(stored(network.distant)[1], published=False)
    gone = Copy(inventory="2", status=Status.WITHDRAWN, withdrawn_on="3/5/2019")
    change(stored(network.school)[0], copies=[Copy(inventory="1"), gone])
    client.force_login(person := make_person(network.north, Role.VIEWER))
    return person


def figure(client, name, code="norte"):
    rows = client.get(f"/staff/o/{code}/figures/{name}/").context["rows"]
    return {row.label: list(row.values) for row in rows}


def test_a_district_counts_its_own_schools_and_what_others_publish(client, supervisor):
    assert list(figure(client, "totals").values()) == [[3], [4], [1]]
    assert figure(client, "holdings") == {"Escuela Uno": [2, 1], "Escuela Dos": [2, 0]}
    assert list(figure(client, "age").values()) == [[1], [1], [1]]
    assert list(figure(client, "subjects").values()) == [[2], [1]]
    assert list(figure(client, "growth").values()) == [[4, 4]]
    assert figure(client, "withdrawals") == {"2019": [1]}
    assert figure(client, "unique") == {"Escuela Uno": [0, 2], "Escuela Dos": [1, 1]}
    assert figure(client, "overlap") == {"Escuela Uno + Escuela Dos": [1]}
    assert figure(client, "overlap", "e1") == {"Escuela Dos": [1], "Escuela Tres": [1]}
    assert figure(client, "overlap", "e2") == {"Escuela Uno": [1]}


def test_every_row_leads_to_its_records_and_every_figure_downloads(client, network, supervisor):
    for each in counting.FIGURES:
        address = f"/staff/o/norte/figures/{each.name}/"
        rows = list(client.get(address).context["rows"])
        sheet = CalamineWorkbook.from_filelike(BytesIO(client.get(address + "download").getvalue()))
        assert [line[0] for line in sheet.get_sheet_by_index(0).to_python()[1:]] == [
            row.label for row in rows
        ]
        for row in rows:
            listed = list(client.get(address + "records/", {"row": row.key}).context["page"])
            assert network.distant not in {record.library for record in listed}
            if each.name != "contributions":
                assert row.values[0] in (len(listed), len({record.title_id for record in listed}))
            lines = client.get(address + "records/download", {"row": row.key}).getvalue()
            assert len(lines.splitlines()) == len(listed) + 1


def test_another_district_and_its_rows_are_not_found(client, network, supervisor):
    assert client.get("/staff/o/sur/figures/holdings/").status_code == 404
    for key in (network.distant.pk, "x"):
        assert (
            client.get("/staff/o/norte/figures/holdings/records/", {"row": key}).status_code == 404
        )


def test_a_slow_figure_is_kept_for_its_own_organisation(network, supervisor, monkeypatch):
    monkeypatch.setattr(counting, "SLOW_SECONDS", 0)
    totals = counting.figure_named("totals")
    fresh = counting.count(totals, network.north)

    kept = counting.count(totals, network.north)

    assert (kept.rows, bool(kept.kept_from)) == (fresh.rows, True)
    assert counting.count(totals, network.south).kept_from is None
    counting.cache.clear()


def test_the_dashboard_loads_every_chart(page, supervisor):
    sign_in(page, supervisor)
    page.goto("/staff/o/norte/figures/")
    page.locator(".figure-links").nth(len(counting.FIGURES) - 1).wait_for()

    assert page.locator("svg.chart").count() == len(counting.FIGURES) - 1
    assert_accessible(page)

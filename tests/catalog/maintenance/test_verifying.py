import pytest

from catalog.maintenance.tables import run
from catalog.maintenance.verifying import find_faults, mend_faults
from catalog.models import CatalogRecord, Change
from catalog.search.index.store import read_state
from fichero.demo import load_demo
from tests.support.network import book, change, load, stored, titles_found

pytestmark = pytest.mark.slow

RECORD = "UPDATE catalog_catalogrecord SET {} WHERE control_number = '1'"
NEW_TITLE = "INSERT INTO catalog_title (id, profiles, merged_into_id) SELECT {} FROM catalog_title"


@pytest.fixture
def rows(network):
    whole = book("Rayuela", "500 ## $aPrimera nota", "952 ## $pA-1", number="1")
    load(network.school, [whole, book("Capítulo siete", "773 0# $tRayuela$w1", number="2")])
    load(network.neighbour, [book(f"Relleno {n}", number=f"r{n}") for n in range(30)])
    return stored(network.school)


def faults():
    return {each.code: each.ids for each in find_faults()}


def test_the_demo_has_no_fault_before_or_after_changes(db):
    load_demo()
    for row in CatalogRecord.objects.order_by("id")[::25]:
        change(row, **{("published", "deleted")[row.pk % 2]: row.pk % 2 == 1})
    assert faults() == {}


@pytest.mark.parametrize(
    ("code", "damage"),
    [
        ("items", "UPDATE catalog_item SET inventory_key = 'x'"),
        ("items", "UPDATE catalog_item SET library_id = library_id + 1"),
        ("links", "DELETE FROM catalog_recordlink"),
        ("links", "UPDATE catalog_recordlink SET target_id = source_id + 3"),
        ("descriptions", RECORD.format("visible = false")),
        ("descriptions", RECORD.format("described = '{}'")),
        ("titles", "UPDATE catalog_title SET profiles = '[]'"),
        ("titles", "DELETE FROM catalog_titlekey"),
        (
            "membership",
            NEW_TITLE.format("-1, '[]', min(id)") + ";" + RECORD.format("title_id = -1"),
        ),
        (
            "merged-titles",
            NEW_TITLE.format("-1, '[]', min(id)") + ";" + NEW_TITLE.format("-2, '[]', min(id)"),
        ),
    ],
)
def test_a_fault_in_what_is_derived_is_found_and_mended(rows, code, damage):
    run(damage)
    assert code in faults()
    mend_faults()
    assert faults() == {}
    assert "Rayuela" in titles_found("primera nota")
    assert rows[1].links.get().target == rows[0]


def test_an_index_with_the_right_counts_and_one_stale_word_is_wrong(rows):
    change(rows[0], content=book("Rayuela", "500 ## $aSegunda nota", number="1"))
    Change.objects.filter(id__gt=read_state().position).delete()
    assert faults() == {"index-titles": [rows[0].title_id], "index-records": [rows[0].pk]}
    mend_faults()
    assert faults() == {}


def test_a_record_that_the_index_should_have_dropped_is_named(rows):
    change(rows[1], deleted=True)
    Change.objects.filter(id__gt=read_state().position).delete()
    assert faults()["index-records"] == [rows[1].pk]


def test_a_record_behind_its_history_is_reported_and_left_alone(rows):
    change(rows[0], published=False)
    run(RECORD.format("version = 1"))
    mend_faults()
    assert faults() == {"history": [rows[0].pk]}

import pytest

from catalog.models.harvests import Feed, Harvest
from catalog.storage.creation import NewRecord
from catalog.storage.state import RecordState
from catalog.storage.writer import writing
from tests.catalog.staff.imports.editing import titles
from tests.support.network import book, stored, titles_found

ALL = [book("Rayuela", number=1), book("Ficciones", number=2), book("Zama", number=3)]


@pytest.fixture
def resend(wizard):
    wizard.bring(ALL)
    return wizard.bring(ALL[:1])


def test_a_resend_offers_what_it_lacks_but_not_what_was_catalogued_here(wizard, school):
    wizard.bring(ALL)
    with writing(None) as writer:
        state = RecordState(format="marc21", content=book("De aquí"), edited_by_hand=True)
        writer.create(school.pk, [NewRecord.of(stored(school)[0].cataloguing_format(), state)])
    offered = wizard.get("import_missing", wizard.bring(ALL[:1])).context["page"]
    assert titles(offered) == ["Ficciones", "Zama"]
    assert len(stored(school)) == 4


def test_an_unrelated_file_or_an_outdated_resend_offers_nothing(resend, wizard):
    wizard.bring([book("Otro", number=9)])
    assert wizard.page.context["missing"] == 0
    assert wizard.get("import", resend).context["missing"] == 0


def test_a_harvest_is_never_taken_for_a_full_resend(resend, wizard, school):
    Harvest.objects.create(feed=Feed.objects.create(library=school), imported=resend)
    assert wizard.get("import", resend).context["missing"] == 0


def test_only_ticked_records_that_are_missing_are_withdrawn(resend, wizard, school):
    wizard.post("import_missing", resend, data={"record": [row.pk for row in stored(school)[:2]]})
    assert titles(stored(school)) == ["Rayuela", "Zama"]
    assert titles_found("ficciones") == []


@pytest.mark.parametrize("way_back", ["bring_back_missing", "undo_import"])
def test_a_withdrawal_can_be_taken_back(resend, wizard, school, way_back):
    wizard.post("import_missing", resend, data={"all": ""})
    assert school.records.in_bin().count() == 2
    wizard.post(way_back, resend)
    assert titles_found("zama") == ["Zama"]


def test_withdrawn_records_return_with_a_later_file_that_has_them(resend, wizard, school):
    wizard.post("import_missing", resend, data={"all": ""})
    later = wizard.bring([*ALL[:2], book("Zama", "500 ## $aNueva", number=3)])
    assert (later.updated, school.records.count(), len(stored(school))) == (2, 3, 3)
    assert stored(school)[2].content.texts("500") == ["Nueva"]

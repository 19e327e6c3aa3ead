from catalog.search.index.indexer import catch_up
from catalog.search.query.plain import parse_plain
from catalog.search.records import RecordSearch, every_record_id
from tests.support.network import book, change, load, stored, titles_found


def found(library, typed, *states):
    catch_up()
    return every_record_id(RecordSearch([library.pk], parse_plain(typed), states))


def test_staff_find_private_text_in_their_own_library_and_readers_do_not(network):
    load(network.school, [book("Rayuela", "541 ## $aCooperadora", "952 ## $p1$xRoto", number="1")])
    row = stored(network.school)[0]

    for typed in ("cooperadora", "roto"):
        assert found(network.school, typed) == [row.pk]
        assert found(network.neighbour, typed) == titles_found(typed) == []


def test_staff_list_unpublished_and_flagged_records_but_not_deleted_ones(school):
    load(school, [book("Uno", number="1"), book("Dos", "020 ## $a84-376-0494-1", number="2")])
    first, second = stored(school)
    change(first, published=False)

    assert found(school, "", "unpublished") == [first.pk]
    assert second.pk in found(school, "", "flagged")
    change(second, deleted=True)
    assert found(school, "") == [first.pk]

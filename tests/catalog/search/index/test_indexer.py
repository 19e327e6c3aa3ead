import shutil
import uuid

import pytest

from catalog.models import Catalogue
from catalog.search.index import store
from catalog.search.index.indexer import catch_up, lag, rebuild
from catalog.search.titles import TitleSearch, search_titles
from tests.support.network import book, change, load, stored, titles_found


@pytest.fixture
def indexed(school):
    load(school, [book("Uno", number="1"), book("Dos", number="2")])
    return school


def test_the_lag_counts_changes_until_they_are_applied(indexed):
    change(stored(indexed)[0], published=False)
    assert lag() == 1
    catch_up()
    assert lag() == 0


def test_changes_applied_twice_double_nothing(indexed):
    store.advance(store.read_state(), 0)
    assert titles_found("") == ["Dos", "Uno"]


def remove_everything(folder):
    shutil.rmtree(folder)


def garble_the_note(folder):
    (folder / "current.json").write_text("{")


def outdate(folder):
    note = folder / "current.json"
    note.write_text(note.read_text().replace('"version": ', '"version": -'))


def swap_the_database(folder):
    Catalogue.objects.update(identity=uuid.uuid4())


@pytest.mark.parametrize("harm", [remove_everything, garble_the_note, outdate, swap_the_database])
def test_an_index_that_cannot_be_trusted_rebuilds_itself(indexed, harm):
    earlier = store.read_state().generation
    harm(store.index_folder())

    assert titles_found("") == ["Dos", "Uno"]
    assert store.read_state().generation != earlier


def test_searches_and_saves_go_on_during_a_rebuild(indexed):
    totals = []

    def meanwhile(done, total):
        totals.append(search_titles(TitleSearch()).total)
        change(stored(indexed)[0], content=book("Tres", number="1"))

    rebuild(meanwhile)

    assert set(totals) == {2}
    assert titles_found("") == ["Dos", "Tres"]


def test_a_commit_that_was_killed_before_its_last_step_does_not_block_the_next(indexed, tmp_path):
    folder = store.index_folder()
    shutil.copytree(folder, tmp_path / "before")
    change(stored(indexed)[0], published=False)
    catch_up()
    assert list(folder.rglob("*.del"))
    # All that the commit wrote stays, except the files that make it count.
    all_but_the_list = shutil.ignore_patterns(".managed.json", "*.lock")
    shutil.copytree(tmp_path / "before", folder, ignore=all_but_the_list, dirs_exist_ok=True)

    assert lag() == 1
    assert titles_found("") == ["Dos"]

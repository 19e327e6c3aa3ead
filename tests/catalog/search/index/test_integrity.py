import shutil

import pytest

from catalog.search.index import store
from catalog.search.index.indexer import catch_up
from tests.support.network import book, change, load, stored, titles_found


def garble(path):
    with path.open("r+b") as file:
        first = file.read(1)[0]
        file.seek(0)
        file.write(bytes([first ^ 1]))


def truncate(path):
    path.write_bytes(path.read_bytes()[:-9])


@pytest.fixture
def generation(school):
    load(school, [book("Rayuela", number="1"), book("Ficciones", number="2")])
    change(stored(school)[1], deleted=True)
    return store.index_folder() / catch_up().generation


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("titles/*.term", garble),
        ("records/*.del", garble),
        ("titles/*.fast", truncate),
        ("titles/meta.json", truncate),
        ("records/.managed.json", garble),
        ("records/*.idx", lambda path: path.unlink()),
        ("titles", shutil.rmtree),
    ],
)
def test_a_damaged_index_that_is_open_rebuilds_itself(generation, pattern, damage):
    for path in list(generation.glob(pattern)):
        damage(path)
    assert titles_found("") == ["Rayuela"]
    assert store.read_state().generation != generation.name


def test_a_sound_index_is_kept(generation):
    (generation / "checked.json").write_text("[1")
    assert catch_up().generation == generation.name

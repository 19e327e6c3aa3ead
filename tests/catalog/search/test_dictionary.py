import pytest

from catalog.search import dictionary
from catalog.search.dictionary import Term, browse_terms
from tests.support.network import book, file_bytes, isis, load

TOPICS = ["1810", "Agua", "Agua dulce", "Aguada", "Mar", "Ñandú", "Zorro", "Ωμέγα"]
KEYS = ["1810", "AGUA", "AGUA DULCE", "AGUADA", "MAR", "NANDU", "ZORRO", "ΩΜΕΓΑ"]


@pytest.fixture
def ids(network):
    records = [isis((18, "Mar"), (76, topic)) for topic in TOPICS]
    load(network.school, file_bytes(records, encoding="utf-8"), format="bibes")
    load(network.distant, [isis((18, "Mar"), (76, "Aguacero"))], format="bibes")
    return [network.school.pk]


def keys(found):
    return [term.key for term in found.terms]


def test_it_opens_at_any_letters_and_goes_on_past_them(ids):
    assert keys(browse_terms(ids)) == KEYS
    assert keys(browse_terms(ids, "agua d")) == KEYS[2:]
    assert keys(browse_terms(ids, "b")) == KEYS[4:]


def test_a_record_counts_once_and_only_in_its_own_organisation(network, ids):
    assert browse_terms(ids, "mar", size=1).terms == [Term("MAR", ["018", "076"], 8)]
    assert browse_terms(ids, "mar", "076", size=1).terms == [Term("MAR", ["076"], 1)]
    assert browse_terms([*ids, network.distant.pk], "mar").terms[0].records == 9
    assert keys(browse_terms(ids, tag="018")) == ["MAR"]


@pytest.mark.parametrize("most_read", [0, 1000])
@pytest.mark.parametrize("size", [1, 3])
def test_turning_pages_either_way_meets_every_key_once(ids, size, most_read, monkeypatch):
    monkeypatch.setattr(dictionary, "_MOST_READ", most_read)
    seen, start = [], ""
    while start is not None:
        page = browse_terms(ids, start, size=size)
        seen, start = seen + keys(page), page.following
    assert seen == KEYS
    seen, start = [], KEYS[-1]
    while start is not None:
        page = browse_terms(ids, start, backwards=True, size=size)
        seen, start = keys(page) + seen, page.previous
    assert seen == KEYS[:-1]


def test_the_keys_that_a_record_no_longer_has_are_gone(school):
    load(school, [book("Borrador", number=1), book("Otro", number=2)])
    load(school, [book("Final", number=1)])
    assert keys(browse_terms([school.pk])) == ["FINAL", "OTRO"]

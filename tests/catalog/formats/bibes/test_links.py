import pytest

from catalog.formats.bibes import FORMAT
from catalog.records.links import LinkKind
from tests.catalog.formats.bibes import examples
from tests.catalog.formats.bibes.examples import RECORDS, typed


def is_plausible(record, target):
    return FORMAT.is_plausible_link(record, FORMAT.links(record)[0], target)


def test_every_link_of_the_example_base_is_plausible():
    links = [(record, link) for record in RECORDS for link in FORMAT.links(record)]
    assert [(link.kind, link.key) for _, link in links] == [
        (LinkKind.CHILD, "2"),
        (LinkKind.MOTHER, "1"),
        (LinkKind.HOST, "3"),
        (LinkKind.HOST, "6"),
    ]
    assert all(FORMAT.is_plausible_link(r, link, RECORDS[int(link.key) - 1]) for r, link in links)


@pytest.mark.parametrize("record", [examples.MOTHER, examples.OTHER_EDITION, examples.ARTICLE])
def test_no_other_record_of_the_base_will_do(record):
    accepted = [target.mfn for target in RECORDS if is_plausible(record, target)]
    assert accepted == [int(FORMAT.links(record)[0].key)]


def test_keys_lose_their_zeros_and_a_list_in_one_field_is_split():
    links = FORMAT.links(typed({18: "Nada", 67: "000287%288, 332%ver"}))
    assert [link.key for link in links] == ["287", "288", "332"]


def test_a_mother_without_67_is_recognised_by_her_title():
    assert is_plausible(examples.OTHER_EDITION, typed({18: "MARTIN FIERRO : poema"}, mfn=1))
    assert not is_plausible(examples.OTHER_EDITION, typed({18: "Facundo"}, mfn=1))


def test_a_part_needs_a_book_long_enough_to_hold_it():
    assert not is_plausible(examples.STORY, examples.SERIAL)
    assert not is_plausible(examples.STORY, typed({18: "Folleto", 20: "24 p"}, mfn=6))


def test_a_serial_that_lists_its_articles_rules_out_others():
    assert not is_plausible(examples.ARTICLE, typed({6: "s", 30: "Babel", 67: "9"}, mfn=3))


def test_an_article_whose_level_was_left_out_still_links_to_a_host():
    assert FORMAT.links(typed({18: "Nota", 31: "Nº 2", 66: "3"}))[0].kind == LinkKind.HOST

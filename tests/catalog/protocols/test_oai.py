from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from catalog.files.marc.marcxml import NAMESPACE
from catalog.protocols.oai import Repository
from catalog.records.problems import ProblemError
from tests.support.network import book
from tests.support.oai_peer import envelope, error, listing, oai_peer

ALL = [f"oai:x:{number}" for number in range(5)]


@pytest.fixture
def peer():
    with oai_peer() as repository:
        for identifier in ALL:
            repository.put(identifier, book(identifier))
        repository.waits = []
        repository.client = Repository(repository.address, repository.waits.append)
        yield repository


def harvested(peer, **options):
    return [
        item.identifier for page in peer.client.pages("marc21", **options) for item in page.items
    ]


def failure(peer):
    with pytest.raises(ProblemError) as raised:
        harvested(peer)
    return raised.value.problem.code


def test_tokens_are_followed_and_sent_alone(peer):
    assert harvested(peer, set_spec="libros") == ALL
    assert peer.lists_asked[:2] == [
        {"verb": "ListRecords", "metadataPrefix": "marc21", "set": "libros"},
        {"verb": "ListRecords", "resumptionToken": "2/"},
    ]


@pytest.mark.parametrize("reply", [error("noRecordsMatch"), envelope("<ListRecords/>")])
def test_nothing_to_harvest_is_no_failure(peer, reply):
    peer.faults = {1: reply}
    assert harvested(peer) == []


def test_an_empty_page_with_a_token_does_not_end_the_list(peer):
    peer.faults = {1: listing({}, "0/")}
    assert harvested(peer) == ALL


def test_an_expired_token_starts_the_list_again(peer):
    peer.faults = {2: error("badResumptionToken")}
    assert harvested(peer) == ALL[:2] + ALL


def test_tokens_that_always_expire_fail(peer):
    peer.faults = dict.fromkeys([2, 4, 6], error("badResumptionToken"))
    assert failure(peer) == "badResumptionToken"


def test_a_looping_token_fails(peer):
    peer.faults = {2: listing({"oai:x:9": None}, "0/")}
    peer.faults[4] = peer.faults[2]
    assert failure(peer) == "endless-list"


def test_ever_new_tokens_that_bring_nothing_fail(peer, monkeypatch):
    monkeypatch.setattr("catalog.protocols.oai._MOST_FRUITLESS_PAGES", 5)
    peer.faults = {number: listing({}, f"{number}/") for number in range(1, 9)}
    assert failure(peer) == "endless-list"


def test_one_token_for_different_pages_is_no_loop(peer):
    peer.faults = {number: listing({f"n{number}": None}, "4/") for number in (1, 2, 3)}
    assert harvested(peer) == ["n1", "n2", "n3", ALL[4]]


def test_retry_after_is_obeyed_in_seconds_or_as_a_date(peer):
    date = format_datetime(datetime.now(UTC) + timedelta(seconds=500), usegmt=True)
    peer.faults = {1: (503, {"Retry-After": "7"}, ""), 3: (503, {"Retry-After": date}, "")}
    assert harvested(peer) == ALL
    assert peer.waits == [7, pytest.approx(500, abs=100)]


def test_a_wait_of_a_day_is_left_to_the_next_harvest(peer):
    peer.faults = {1: (503, {"Retry-After": "86400"}, "")}
    assert (failure(peer), peer.waits) == ("busy", [])


@pytest.mark.parametrize(
    ("reply", "code"), [("", "empty-reply"), ((502, {}, ""), "http-error"), ((503, {}, ""), "busy")]
)
def test_a_passing_fault_is_tried_again_a_few_times(peer, reply, code):
    peer.faults = {1: reply}
    assert harvested(peer) == ALL
    peer.faults = dict.fromkeys(range(99), reply)
    assert failure(peer) == code


@pytest.mark.parametrize(
    ("reply", "code"),
    [
        (envelope(""), "garbled"),
        (listing({"": None}), "garbled"),
        (error("badArgument"), "refused"),
        (listing({"a": "&e;"}).replace("?>", '?><!DOCTYPE a [<!ENTITY e "x">]>'), "xml-entities"),
    ],
    ids=range(4),
)
def test_a_reply_that_is_no_list_is_not_taken_for_an_empty_one(peer, reply, code):
    peer.faults = {2: reply}
    assert failure(peer) == code


@pytest.mark.parametrize("prefix", ["marc21", "marcxml", "oai_marc21"])
def test_the_marc_prefix_is_found(peer, prefix):
    peer.formats = {"oai_dc": "urn:dc", prefix: NAMESPACE}
    assert peer.client.marc_prefix() == prefix


def test_a_repository_without_marc_says_what_it_has(peer):
    del peer.formats["marc21"]
    with pytest.raises(ProblemError, match="only: oai_dc"):
        peer.client.marc_prefix()

import gzip
import re
from html import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.protocols import sru
from catalog.protocols.deadline import Deadline
from catalog.protocols.targets import LARGEST_REPLY, SruTarget
from catalog.records.problems import ProblemError
from tests.catalog.protocols.samples import titles
from tests.support.peers import LOOPBACK, dead_port, peer, saying, silent, trickling, web_peer

RECORD = '<record><datafield tag="245"><subfield code="a">Año</subfield></datafield></record>'


def response(data=RECORD):
    return (
        "<searchRetrieveResponse><numberOfRecords>1</numberOfRecords><records><record>"
        f"<recordData>{data}</recordData></record></records></searchRetrieveResponse>"
    )


def search(address, seconds=30):
    return sru.search(SruTarget(address), {"title": "x"}, Deadline(seconds))


def failure(address, seconds=30):
    with pytest.raises(ProblemError) as raised:
        search(address, seconds)
    return raised.value.problem.code


@given(st.text())
def test_whatever_is_typed_stays_inside_one_quoted_term(typed):
    query = sru.cql_query({"dewey": f"8{typed}"}, {"dewey": "ddc"})
    assert re.fullmatch(r'ddc="(?:[^"\\*?^]|\\.)*"', query)


def test_dewey_needs_an_index_to_be_named():
    with pytest.raises(ProblemError, match="Dewey"):
        sru.cql_query({"dewey": "863"}, {})


@pytest.mark.parametrize(
    "body",
    [
        response(escape(RECORD)),
        gzip.compress(response().encode()),
        response().encode("latin-1"),
        response(RECORD.replace("Año", "An\u0303o\x1b&#x1F;")),
    ],
    ids=["packed as a string", "compressed", "latin-1", "control characters"],
)
def test_a_record_is_read_however_servers_really_send_it(body):
    with web_peer(lambda asked: body) as address:
        assert titles(search(address)) == ["Año"]


@pytest.mark.parametrize(
    ("reply", "code"),
    [
        ("<!DOCTYPE html><html><p>Bienvenido</p></html>", "garbled"),
        (response()[:-9], "garbled"),
        (response("<a>" * 5000 + "</a>" * 5000), "garbled"),
        ('<!DOCTYPE a [<!ENTITY e "texto">]>' + response("&e;"), "xml-entities"),
        (('<!DOCTYPE a [<!ENTITY e "texto">]>' + response("&e;")).encode("utf-16"), "xml-entities"),
        (b" " * (LARGEST_REPLY + 1), "reply-too-large"),
        (gzip.compress(b" " * (LARGEST_REPLY + 1)), "reply-too-large"),
        ((401, {}, ""), "not-admitted"),
        ((404, {}, "No"), "not-found"),
        ((500, {}, "Error"), "http-error"),
        ((302, {"Location": "/service"}, ""), "redirection-loop"),
        ((200, {"Content-Length": 999}, "<a>"), "hung-up"),
    ],
    ids=range(12),
)
def test_each_bad_reply_has_its_message(reply, code):
    with web_peer(lambda asked: reply) as address:
        assert failure(address) == code


@pytest.mark.parametrize(
    "behave", [silent, trickling(b"HTTP/1.1 200 OK\r\nX: "), trickling(b"HTTP/1.1 200 OK\r\n\r\n")]
)
def test_silence_and_a_trickle_of_headers_or_body_run_out_of_time(behave):
    with peer(behave) as port:
        assert failure(f"http://{LOOPBACK}:{port}/", seconds=0.3) == "too-slow"


def test_a_dead_server_and_one_of_another_protocol_are_told_apart():
    with dead_port() as port:
        assert failure(f"http://{LOOPBACK}:{port}/") == "unreachable"
    with peer(saying(b"220 correo\r\n\r\n")) as port:
        assert failure(f"http://{LOOPBACK}:{port}/") == "garbled"
        assert failure(f"https://{LOOPBACK}:{port}/") == "insecure"


def test_a_redirection_is_followed_only_within_the_server():
    def moved(asked):
        return response() if "moved" in asked else (301, {"Location": "/new?moved=1"}, "")

    with web_peer(moved) as address:
        assert titles(search(address)) == ["Año"]
    visits = []
    with web_peer(visits.append) as elsewhere:
        for target in (elsewhere, elsewhere.replace(LOOPBACK, "localhost")):
            with web_peer(lambda asked, to=target: (302, {"Location": to}, "")) as address:
                assert failure(address) == "redirected"
    assert visits == []

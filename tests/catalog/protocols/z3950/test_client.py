import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.exchange.servers import ask
from catalog.models import CopyServer
from catalog.protocols import z3950
from catalog.protocols.deadline import Deadline
from catalog.protocols.targets import ZTarget
from catalog.protocols.z3950.connection import codec
from catalog.protocols.z3950.query import rpn_query
from catalog.records.problems import ProblemError
from tests.catalog.files.samples import iso
from tests.catalog.protocols.samples import SERIAL, TUNNEL, titles
from tests.support.network import file_bytes
from tests.support.peers import LOOPBACK, dead_port, peer, saying, silent, trickling


def message(kind, **fields):
    return bytes(codec().encode("Message", (kind, fields)))


BITS = (b"\xe0", 3)
ACCEPTED = message(
    "initResponse", versions=BITS, options=BITS, messageSize=1, recordSize=1, accepted=True
)


def found(total):
    return message("searchResponse", total=total, returned=0, nextPosition=1, succeeded=True)


def presented(*contents):
    records = [{"content": each} for each in contents]
    return message("presentResponse", returned=1, nextPosition=1, presentStatus=0, records=records)


def marc(record, syntax="1.2.840.10003.5.10"):
    octets = record if isinstance(record, bytes) else file_bytes([record])
    return "record", {"syntax": syntax, "octets": octets}


def search(behave, seconds=30):
    with peer(behave) as port:
        return z3950.search(ZTarget(LOOPBACK, port, "libros"), {"title": "x"}, Deadline(seconds))


def failure(behave, seconds=30):
    with pytest.raises(ProblemError) as raised:
        search(behave, seconds)
    return raised.value.problem.code


def test_a_dead_server_is_unreachable():
    with dead_port() as port, pytest.raises(ProblemError, match="cannot be reached"):
        z3950.search(ZTarget(LOOPBACK, port, "libros"), {"title": "x"}, Deadline(30))


@pytest.mark.parametrize("behave", [silent, trickling(b"\xb5\x82\x70\x04\x83\x82\x70\x00")])
def test_silence_and_a_trickle_both_run_out_of_time(behave):
    assert failure(behave, seconds=0.2) == "too-slow"


@pytest.mark.parametrize(
    ("reply", "code"),
    [
        (b"HTTP/1.1 400 Bad Request\r\n\r\n", "garbled"),
        (b"\xb5\x80" + b"\x30\x80" * 5000, "garbled"),
        (b"\xb5\x80" + b"\x05\x00" * 30_000, "garbled"),
        (b"\xbf" + b"\xff" * 50, "garbled"),
        (b"\xb5\x02\x05\x00", "garbled"),
        (found(1), "garbled"),
        (b"\xb5\x84\x7f\xff\xff\xff", "reply-too-large"),
        (ACCEPTED[:-2], "hung-up"),
        (message("close", reason=1, explanation=b"mantenimiento"), "closed"),
        (message("accessChallenge"), "not-admitted"),
    ],
    ids=range(10),
)
def test_each_bad_reply_has_its_message(reply, code):
    assert failure(saying(reply)) == code


def test_indefinite_lengths_are_read():
    assert search(saying(b"\xb5\x80" + ACCEPTED[2:] + b"\0\0", found(0))).total == 0


def test_records_are_asked_for_until_all_have_come():
    answer = search(saying(ACCEPTED, found(2), presented(marc(TUNNEL)), presented(marc(SERIAL))))
    assert (titles(answer), answer.problems) == (["El túnel", "Revista de niños"], [])


def test_good_records_survive_bad_ones_and_a_cut():
    withheld = ("diagnostic", ("usual", {"set": "1.2.840.10003.4.1", "condition": 14}))
    ukmarc = marc(SERIAL, syntax="1.2.840.10003.5.11")
    batch = presented(withheld, marc(b"basura"), ukmarc, marc(TUNNEL))
    answer = search(saying(ACCEPTED, found(9), batch))
    assert titles(answer) == ["El túnel"]
    codes = [each.code for each in answer.problems]
    assert codes == ["diagnostic", "damaged-record", "not-marc", "hung-up"]


def test_a_server_that_never_presents_is_not_asked_for_ever():
    answer = search(saying(ACCEPTED, found(9), presented()))
    assert [each.code for each in answer.problems] == ["unexplained"]


@given(st.integers(0, 400), st.binary(min_size=1, max_size=4))
def test_a_damaged_reply_never_raises_anything_else(at, noise):
    sound = presented(marc(TUNNEL))
    damaged = sound[:at] + noise + sound[at + len(noise) :]
    answer = search(saying(ACCEPTED, found(1), damaged))
    assert answer.records or answer.problems


@pytest.mark.parametrize(
    ("encoding", "sent"), [("utf-8", b"a\xc3\xb1o"), ("marc-8", b"a\xe4no"), ("latin-1", b"a\xf1o")]
)
def test_terms_are_sent_in_the_servers_character_set(encoding, sent):
    _, (_, term) = rpn_query({"title": "año"}, encoding)[1]["tree"]
    assert term["text"] == sent


def test_a_term_that_the_character_set_lacks_is_reported():
    with pytest.raises(ProblemError, match="мир"):
        rpn_query({"title": "мир"}, "latin-1")


def test_a_server_that_lacks_marc_21_is_asked_for_unimarc_and_its_records_are_converted(db):
    lacking = ("diagnostic", ("usual", {"set": "1.2.840.10003.4.1", "condition": 239}))
    record = iso([(b"200", b"1 \x1faEl t\xc2unel"), (b"995", b"  \x1ff7")], coding=b" ")
    replies = (ACCEPTED, found(1), presented(lacking), presented(marc(record, "1.2.840.10003.5.1")))
    with peer(saying(*replies)) as port:
        server = CopyServer(
            protocol="z3950", host=LOOPBACK, port=port, database="libros", enabled=True
        )
        answer = ask(server, {"title": "x"}, Deadline(30))
    assert (answer.problems, answer.records[0].text("245", "a")) == ([], "El túnel.")

from datetime import datetime

from catalog.exchange.derive_record import adopt, description_only
from catalog.formats.registry import get_format
from tests.catalog.protocols.samples import TUNNEL
from tests.support.network import book

NOW = datetime(2026, 3, 1, 9, 30)


def test_the_copy_says_whose_it_is_and_where_it_came_from():
    record = adopt(TUNNEL, get_format("marc21"), "e1", NOW).record
    assert [record.value(tag) for tag in ("001", "003", "005")] == ["", "e1", "20260301093000.0"]
    assert record.texts("035", "a") == ["(SpMaBN)bn1"]
    assert record.first("040").subfields == [("a", "SpMaBN"), ("c", "SpMaBN"), ("d", "e1")]


def test_a_source_without_040_is_still_credited():
    record = adopt(book("Atlas", "003 e3"), get_format("marc21"), "e1", NOW).record
    assert record.first("040").subfields == [("a", "e3"), ("c", "e3"), ("d", "e1")]


def test_items_private_fields_and_local_pointers_stay_behind():
    source = book(
        "Atlas",
        "020 ## $a8437600898$c12 euros",
        "090 ## $a912$bATL",
        "100 1# $aPérez, Ana$9771$0552$0(VIAF)1",
        "500 ## $aEjemplar sin tapas$5SpMaBN",
        "541 ## $aDonante",
        "773 0# $tObras$w17",
        "866 ## $a1980-1990",
        "952 ## $p123",
    )
    kept = book("Atlas", "020 ## $a8437600898", "100 1# $aPérez, Ana$0(VIAF)1", "773 0# $tObras")
    assert description_only(source) == kept


def test_it_is_converted_where_there_is_a_crosswalk():
    format_, record = adopt(TUNNEL, get_format("bibes"), "e1", NOW)
    assert (format_.code, record.text("018")) == ("bibes", "El túnel")
    assert adopt(TUNNEL, get_format("docpal"), "e1", NOW).format.code == "marc21"

from tests.catalog.staff.records.screens import one_bibes, one_book, url


def test_copies_are_found_by_number_barcode_isbn_title_or_status(staff, network):
    one_book(network.school, "020 ## $a9788437604572", "952 ## $i10$pAB77", "952 ## $01$p9")
    one_bibes(network.school, (2, "00540S"))
    one_book(network.neighbour, "952 ## $p11")

    def found(**query):
        items = staff.get(url("items", "e1", **query)).context["items"]
        return [(each.inventory, each.place) for each in items]

    assert found() == [("9", 1), ("10", 0), ("00540", 0)]
    assert found(q="540") == found(q="00540S") == found(q="túnel") == [("00540", 0)]
    assert found(q="ab77", status="lost") == [("10", 0)]
    assert found(q="9788437604572") == [("9", 1), ("10", 0)]
    assert found(status="withdrawn") == [("9", 1)]
    assert found(q="11") == []
    assert "at most" in staff.get(url("items", "e1", q="a" * 2000)).text

from catalog.formats.abcd import FORMAT
from catalog.formats.catalis import FORMAT as CATALIS
from tests.catalog.formats.marc21.records import isis, lines_of, real_records
from tests.catalog.formats.marc_tools import faults_of


def test_the_real_base_is_recognised_with_its_items_and_gets_valid_indicators(tmp_path):
    records = real_records("marc-abcd/marc.mst")
    assert FORMAT.likelihood(records, ()) >= 0.8 > CATALIS.likelihood(records, ())
    assert sum(len(FORMAT.read_copies(each)) for each in records) == 388
    assert all(FORMAT.from_editable(FORMAT.to_editable(each), each) == each for each in records)
    faults = faults_of([FORMAT.to_marc(each).marc for each in records], tmp_path)
    assert {each[:3] for each in faults} <= {"020", "041", "043", "245", "490"}
    assert not any("Indicator" in each for each in faults)


def test_dirty_fields_become_clean_marc():
    record = isis(
        "005 03-0-208135933",
        "005 n",
        "3008 0741s1980########################spa#d",
        "3008 #",
        "020 8532631487",
        "100 ##",
        "245 ##^aFronteras abiertas / ^cCastro",
        "502 ##Curso de gestión",
        "651 4^aSanta Maria",
        "500 ^aCon fotografías.",
    )
    assert lines_of(FORMAT.to_marc(record).marc.fields) == [
        "008 000000s1980    xx            ||| | spa d",
        "020   $a8532631487",
        "245 00$aFronteras abiertas /$cCastro",
        "502   $aCurso de gestión",
        "500   $aCon fotografías.",
        "651  4$aSanta Maria",
    ]


def test_the_leader_is_found_after_an_iso_file_has_cut_its_tags():
    record = isis("245 00^aVideo", "006 g", "007 m")
    assert FORMAT.likelihood([record], ()) >= 0.8
    assert FORMAT.to_marc(record).marc.leader[6:8] == "gm"


def test_items_go_back_to_the_field_they_came_from():
    for line in ("949 ##^a9516^y19900423^n9516", "900 ##^n9516^p19900423^zana"):
        [copy] = FORMAT.read_copies(isis(line))
        assert (copy.inventory, copy.acquired_on) == ("9516", "1990-04-23")
        assert FORMAT.write_copies([copy])[0].tag == line[:3]

from datetime import datetime

from catalog.files.writers import make_writer
from catalog.formats.abcd import FORMAT as ABCD
from catalog.formats.catalis import FORMAT
from catalog.formats.marc21 import FORMAT as MARC21
from catalog.formats.registry import detect_format
from catalog.importing.opening import open_source
from catalog.records.copy import Status
from catalog.records.record import Record
from tests.catalog.formats.marc21.records import isis, marc, real_records
from tests.catalog.formats.marc_tools import faults_of


def test_the_real_base_is_recognised_and_its_only_faults_are_the_sources(tmp_path):
    records = real_records("catalis/biblio.mst")
    assert FORMAT.likelihood(records, ()) >= 0.8 > ABCD.likelihood(records, ())
    assert not any(map(FORMAT.check, records))
    faults = faults_of([FORMAT.to_marc(each).marc for each in records], tmp_path)
    assert [each for each in faults if not each.startswith(("035: Subfield _9", "245: "))] == []


def test_readers_get_the_leader_although_9xx_is_private():
    record = isis("245 00^aMapa", "905 c", "906 e", "907 m", "917 #", "991 XX")
    crosswalked = FORMAT.to_marc(FORMAT.public_part(record)).marc
    assert crosswalked.leader[5:8] == "cem"
    assert [field.tag for field in crosswalked.fields] == ["008", "245"]


def test_an_edit_changes_only_what_was_edited():
    record = isis("020 123", "245 00^AViejo", "650 ##", "906 a", "907 m", "991 XX")
    edited = FORMAT.to_editable(record)
    edited.fields[1] = marc("245 0#$aNuevo").fields[0]
    edited.leader = edited.leader[:7] + "s" + edited.leader[8:]
    stored = FORMAT.from_editable(edited, record)
    assert sorted(stored.fields) == sorted(
        isis("020 123", "245 0#^aNuevo", "650 ##", "906 a", "907 s", "991 XX").fields
    )


def test_stamping_a_stored_record_gives_a_stored_record():
    stamped = FORMAT.stamp(
        isis("245 00^aUno"), control_number="1", agency="AR", now=datetime(2020, 1, 2), is_new=True
    )
    assert (stamped.leader, stamped.value("040")) == ("", "##^aAR^bspa^cAR")


def test_an_859_is_an_item_and_keeps_its_other_subfields():
    [copy] = FORMAT.read_copies(isis("859 ##^p5^h863^iB7^y20-05-2005^w2010^qroto"))
    assert (copy.inventory, copy.call_number, copy.acquired_on) == ("5", "863 B7", "2005-05-20")
    assert copy.status == Status.WITHDRAWN
    assert FORMAT.read_copies(Record(FORMAT.write_copies([copy]))) == [copy]
    assert "roto" in MARC21.write_copies([copy])[0].first("x")


def test_our_isis_export_of_koha_records_is_catalis_with_the_same_items(tmp_path):
    records = real_records("koha/BIB_500REG_1.mrc")
    writer = make_writer("isis-iso")
    path = tmp_path / "export.iso"
    path.write_bytes(b"".join(writer.write(record).data for record in records))
    with open_source(path) as source:
        stored = [entry.record for entry in source.entries()]
        assert detect_format(stored, source.syntax).format is FORMAT
    assert list(map(FORMAT.read_copies, stored)) == list(map(MARC21.read_copies, records))

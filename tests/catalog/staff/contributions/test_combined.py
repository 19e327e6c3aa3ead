from catalog.models import Import, Organisation
from catalog.models.people import Role
from tests.catalog.staff.imports.editing import titles
from tests.catalog.staff.imports.wizard import Wizard, text
from tests.support.network import book, isis, stored

BIBES = [
    isis((1, "15-9^nGab"), (2, "00001S"), (15, "Sabato, Ernesto"), (18, "<El> túnel")),
    isis((1, "3-2"), (2, "00001D"), (18, "Cuentos"), (20, "200 p"), (67, "4")),
    isis((1, "015/09"), (2, "00002S"), (18, "Zama")),
    isis((6, "am"), (15, "Cortázar, Julio"), (18, "Casa tomada"), (20, "p 1-9"), (66, "2")),
    isis((2, "00009S"), (18, "De nadie")),
]
KOHA = [
    book("Rayuela", "952 ## $aE1$p1", "952 ## $aANEXO$p2", "952 ## $aE1$p3", number=1),
    book("Zama", "952 ## $aANEXO$p4", number=2),
]


def named(code):
    return Organisation.objects.get(code=code)


def inventories(library):
    return [[copy.inventory for copy in row.copies()] for row in stored(library)]


def dropped(wizard, records, format_):
    upload = wizard.drop(records)
    wizard.page = wizard.post("upload_choices", upload, data={"format": format_})
    return upload


def test_bibes_records_go_to_their_schools_after_a_preview_and_keep_their_links(client, network):
    wizard = Wizard(client, network.root, Role.ADMINISTRATOR)
    upload = dropped(wizard, BIBES, "bibes")
    assert "Libraries that will be created: 2" in text(wizard.page)
    assert Organisation.objects.count() == 6
    wizard.start(upload)
    assert "no library to go to: 1" in text(wizard.page)
    assert titles(stored(named("15-9"))) == ["El túnel", "Zama"]
    assert named("15-9").parent.code == "de9"
    mother, part = stored(named("3-2"))
    assert [link.target for link in part.links.all()] == [mother]

    wizard.post("undo_upload", upload)
    assert stored(named("15-9")) == stored(named("3-2")) == []


def test_a_koha_record_goes_to_each_branch_with_its_own_items(client, network):
    Wizard(client, network.north, Role.ADMINISTRATOR).bring(KOHA)
    assert inventories(network.school) == [["1", "3"]]
    assert inventories(named("ANEXO")) == [["2"], ["4"]]
    assert named("ANEXO").parent == network.north


def test_two_branches_can_share_a_library_and_the_choice_is_remembered(client, network):
    wizard = Wizard(client, network.north)
    upload = wizard.drop(KOHA)
    assert 'value="ANEXO"' in text(wizard.get("upload_libraries", upload))
    wizard.post("upload_libraries", upload, data={"code-0": "e1"})
    wizard.start(upload)
    assert inventories(network.school) == [["1", "2", "3"], ["4"]]
    assert wizard.bring(KOHA).unchanged == 2


def test_bibun_copies_follow_their_book(client, network):
    records = [
        isis((1, "10"), (24, "^tÁlgebra"), (76, "e1")),
        isis((1, "11"), (24, "^tCálculo"), (76, "E2 sala")),
        isis((1, "12"), (5, "X11"), (77, "555")),
    ]
    wizard = Wizard(client, network.north)
    wizard.start(dropped(wizard, records, "bibun"))
    assert [row.content.text("001") for row in stored(network.neighbour)] == ["11", "12"]


def test_a_file_cannot_reach_another_districts_library(client, network):
    wizard = Wizard(client, network.north, Role.ADMINISTRATOR)
    assert wizard.bring([book("Zama", "952 ## $aE3$p1")]) is None
    assert "already in use" in text(wizard.page)


def test_only_an_administrator_creates_libraries(client, network):
    wizard = Wizard(client, network.north)
    wizard.bring(KOHA)
    assert wizard.page.status_code == 403
    assert (Organisation.objects.count(), Import.objects.count()) == (6, 0)


def test_a_format_that_names_no_library_is_explained(client, network):
    wizard = Wizard(client, network.north)
    dropped(wizard, BIBES, "cepal")
    assert "import it from its own library's page" in text(wizard.page)

from tests.catalog.formats.bibun.samples import typed
from tests.catalog.staff.imports.wizard import downloaded, text
from tests.support.network import load

COMMON = ("7 REVISTA", "46 ^canual", "47 ^eUBA", "48 AR", "50 es", "76 AFA")
RECORDS = [
    typed("1 23", "36 ^tActa", *COMMON, "62 QUIMICA", "98 AFA23", "999 Reservado"),
    typed("1 24", "36 ^tBoletin", *COMMON, "98 AFA24"),
    typed("1 25", "24 ^tUn libro"),
]


def test_serials_that_pass_are_exported_and_the_others_listed_with_the_reason(wizard, school):
    load(school, RECORDS, format="bibun")
    result = wizard.post("ccnur", data={"encoding": "cp1252"})
    assert "Records in the file: 1. Left out: 1" in text(result)
    assert "requires a subject" in text(result)
    sent = downloaded(wizard.get("export_file", result.context["export"])).replace(b"\r\n", b"")
    assert [word in sent for word in (b"Acta", b"Boletin", b"libro", b"Reservado")] == [1, 0, 0, 0]


def test_the_declared_subject_field_is_required(wizard, school):
    load(school, RECORDS, format="bibun")
    result = wizard.post("ccnur", data={"encoding": "cp1252", "subject_tag": "063"})
    assert "Records in the file: 0. Left out: 2" in text(result)

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from catalog.actions.imports import preview_upload, receive_upload
from catalog.jobs.runner import run_waiting_jobs
from catalog.models import Import, StoredFile, Upload
from catalog.models.people import Role
from tests.catalog.staff.imports.wizard import Wizard, downloaded, text
from tests.support.network import book, file_bytes, isis, load, stored, titles_found

BOOKS = [book("Rayuela", number=1), book("El túnel", number=2), book("Ficciones", number=3)]


def counts(upload):
    upload.refresh_from_db()
    return [
        upload.preview["counts"][name] for name in ("created", "updated", "unchanged", "rejected")
    ]


def test_a_preview_counts_each_kind_of_record_and_writes_none(wizard, school):
    load(school, BOOKS[:2])
    changed = book("El túnel", "500 ## $aCon prólogo", number=2)
    upload = wizard.drop(file_bytes([BOOKS[0], changed, BOOKS[2], book("Cortado")])[:-30])
    assert counts(upload) == [1, 1, 1, 1]
    assert "Ficciones" in text(wizard.page)
    assert (len(stored(school)), Import.objects.count()) == (2, 1)


def test_correcting_the_encoding_changes_the_cards_and_the_import(wizard, school):
    record = isis((2, "00540S"), (15, "Muñoz, José"), (18, "<El> ñandú"))
    upload = wizard.drop(file_bytes([record], encoding="cp850"))
    wrong = wizard.post("upload_choices", upload, data={"encoding": "cp1252", "format": "bibes"})
    assert "Mu¤oz" in text(wrong)
    right = wizard.post("upload_choices", upload, data={"encoding": "cp850", "format": "bibes"})
    assert "Muñoz, José" in text(right)
    assert wizard.start(upload).format == "bibes"
    assert titles_found("ñandú") == ["El ñandú"]


def test_a_wrong_format_is_explained_and_cannot_be_imported(wizard):
    upload = wizard.drop(BOOKS)
    assert "are not CEPAL" in text(wizard.post("upload_choices", upload, data={"format": "cepal"}))
    assert wizard.start(upload) is None


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "is empty"), (b"\0\1\2" * 99, "No records were recognised")]
)
def test_a_file_with_no_records_says_why(wizard, content, cause):
    wizard.drop(content, name="<b>ñ" * 40 + ".iso")
    assert cause in text(wizard.page)
    assert b"<b>\xc3" not in wizard.page.content


def test_a_large_file_is_counted_in_the_background_with_its_latest_choices(wizard, monkeypatch):
    monkeypatch.setattr(preview_upload, "AT_ONCE_BYTES", 10)
    upload = wizard.drop(BOOKS)
    assert "Reading the whole file" in text(wizard.page)
    assert "In the queue." in text(wizard.page)
    wizard.post("upload_choices", upload, data={"encoding": "cp850"})
    run_waiting_jobs()
    assert counts(upload) == [3, 0, 0, 0]
    assert upload.preview["encoding"] == "cp850"


def test_an_upload_past_the_limit_is_refused_without_being_read(wizard):
    response = wizard.client.post(
        wizard.url("new_upload"), CONTENT_LENGTH=str(2 * receive_upload.UPLOAD_LIMIT), follow=False
    )
    assert "The limit for an upload is 512 MB" in text(wizard.client.get(response.url))
    assert not StoredFile.objects.exists()


def test_too_many_files_are_refused_with_a_way_out(wizard):
    assert wizard.drop(*[b"x"] * 101) is None
    assert "put them in one zip" in text(wizard.page)


def test_an_upload_still_needs_its_csrf_token(school):
    strict = Wizard(Client(enforce_csrf_checks=True), school)
    response = strict.post("new_upload", data={"files": SimpleUploadedFile("a.mrc", b"x")})
    assert response.status_code == 403


def test_a_viewer_cannot_import_and_a_neighbour_cannot_see_the_upload(wizard, network):
    upload = wizard.drop(BOOKS)
    assert (
        Wizard(Client(), network.school, Role.VIEWER).post("start_upload", upload).status_code
        == 403
    )
    assert Wizard(Client(), network.neighbour).get("upload", upload).status_code == 404


def test_the_file_is_kept_only_until_it_is_imported_or_given_up(wizard):
    upload = wizard.drop(BOOKS)
    wizard.start(upload)
    wizard.start(upload)
    wizard.post("discard_upload", wizard.drop(BOOKS))
    assert (StoredFile.objects.count(), Upload.objects.count(), Import.objects.count()) == (0, 1, 1)


def test_the_report_links_each_problem_and_offers_the_rejected_bytes(wizard, school):
    cut = file_bytes([book("Cortado", number=9)])[:-12]
    job = wizard.bring(file_bytes([BOOKS[0], book("Sin número")]) + cut)
    assert f'href="/staff/records/{stored(school)[1].pk}/"' in text(wizard.page)
    listed = wizard.get("import", job, kind="missing-number").context["problems"]
    assert [each.position for each, _ in listed] == [2]
    assert downloaded(wizard.get("import_rejected", job)) == cut
    assert "no control number" in downloaded(wizard.get("import_problems", job)).decode()

"""Requests made while another process holds the catalogue's write lock."""

import lxml.html
import pytest
from django.test import Client

from catalog.actions.accounts.links import invite, use_invitation
from catalog.actions.accounts.people import change_password, set_role
from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.organisations.change_organisation import describe_organisation
from catalog.actions.permissions import OPERATOR
from catalog.models import Person
from catalog.models.locks import WRITE_LOCK, waiting_at_most
from catalog.models.people import Role
from catalog.staff import busy
from tests.catalog.staff.editor.tools import Editor
from tests.catalog.staff.records.screens import filled, fresh, one_book, url
from tests.support.network import PASSWORD, make_person
from tests.support.processes import eventually
from tests.support.turns import in_a_thread, lock_held, waiting_for_locks


@pytest.fixture
def row(transactional_db, client, school, monkeypatch):
    monkeypatch.setattr(busy, "LONGEST_WAIT", 0.05)
    client.force_login(make_person(school))
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    return one_book(school)


def test_a_form_that_cannot_be_saved_in_time_says_so_and_keeps_what_was_typed(client, row):
    typed = filled(client, url("add_copies", row), location='Sala "azul"')
    with lock_held(WRITE_LOCK):
        page = client.post(url("add_copies", row), typed)
    assert "busy with other work, so nothing was saved" in page.text
    assert fresh(row).copies() == []

    kept = lxml.html.fromstring(page.text).xpath("//main//form")[0]
    client.post(kept.action or url("add_copies", row), dict(kept.form_values()))
    assert [each.location for each in fresh(row).copies()] == ['Sala "azul"']


def test_a_button_with_no_form_of_its_own_can_be_sent_again(client, row):
    with lock_held(WRITE_LOCK):
        page = client.post(url("move_record", row), {"do": "unpublish"})
    assert (page.status_code, fresh(row).published) == (503, True)
    kept = lxml.html.fromstring(page.text).xpath("//main//form")[0]
    client.post(kept.action, dict(kept.form_values()))
    assert not fresh(row).published


def test_the_editor_is_told_and_saves_at_the_second_try(client, row):
    editor = Editor(client, "edit_record", row.pk).add(("500", "  $aUna nota"))
    with lock_held(WRITE_LOCK):
        assert "busy with other work" in editor.post().text
    assert "Una nota" in editor.save().content.value("500")


def test_only_some_saves_wait_long_so_that_threads_are_left_for_readers(client, row, monkeypatch):
    monkeypatch.setattr(busy, "LONGEST_WAIT", 60)
    monkeypatch.setattr(busy, "_SHORT_WAIT", 0.05)
    typed = filled(client, url("add_copies", row))
    handler = client.handler

    def save():
        own = Client()
        own.handler, own.cookies = handler, client.cookies  # one worker's middleware
        return own.post(url("add_copies", row), typed)

    with lock_held(WRITE_LOCK):
        patient = [in_a_thread(save) for _ in range(busy.PATIENT_REQUESTS)]
        eventually(lambda: waiting_for_locks() == busy.PATIENT_REQUESTS)
        assert "busy with other work" in client.post(url("add_copies", row), typed).text
        assert "Rayuela" in client.get("/search?q=rayuela").text
    assert 302 in [each.result().status_code for each in patient]


def test_accounts_and_settings_do_not_wait_for_the_catalogue(network):
    with lock_held(WRITE_LOCK), waiting_at_most(0):
        library = add_organisation(OPERATOR, "e9", "Escuela Nueve", parent=network.north)
        describe_organisation(OPERATOR, library, name="Escuela 9")
        person = Person(username="nueva")
        use_invitation(invite(OPERATOR, library, Role.CATALOGUER), person)
        set_role(OPERATOR, person, library, Role.VIEWER)
        change_password(OPERATOR, person, PASSWORD)
    assert Person.objects.get(grants__organisation__name="Escuela 9").check_password(PASSWORD)

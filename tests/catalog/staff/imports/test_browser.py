from playwright.sync_api import expect

from catalog.jobs.runner import run_waiting_jobs
from tests.catalog.systems.test_item_layouts import unknown_system
from tests.support.browser import assert_accessible, settle
from tests.support.network import file_bytes, isis, make_person, titles_found
from tests.support.staff import sign_in

DROP = """bytes => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "vieja.iso"));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def test_a_librarian_drops_an_old_base_maps_it_and_finds_it_in_the_catalogue(page, school):
    content = file_bytes([isis((700, "El ñandú"), (710, "Muñoz, José"))], encoding="cp850")
    sign_in(page, make_person(school))
    page.goto(f"/staff/o/{school.code}/imports/")
    page.evaluate(DROP, list(content))
    page.click("#map")
    settle(page)
    page.select_option("#tag-700-0", "title")
    page.select_option("#tag-710-0", "author")
    expect(page.locator(".card-heading")).to_contain_text("Muñoz")
    assert_accessible(page)
    page.click("[name=save]")
    settle(page)

    page.select_option("[name=encoding]", "cp1252")
    expect(page.locator(".card")).to_contain_text("Mu¤oz")
    settle(page)
    page.select_option("[name=encoding]", "cp850")
    expect(page.locator(".card")).to_contain_text("Muñoz")
    assert_accessible(page)

    page.click("#start")
    page.wait_for_url("**/jobs/**")
    run_waiting_jobs()
    page.wait_for_url("**/imports/*/")
    assert_accessible(page)
    assert titles_found("ñandú") == ["El ñandú"]


def test_a_librarian_corrects_the_guesses_on_the_sheet_itself(page, school):
    sheet = "Título;Autor;Dato\nZama;Ana Sosa;Sur\nVARIOS;;\nMomo;Teo Rey;Norte\nTOTAL;;"
    sign_in(page, make_person(school))
    page.goto(f"/staff/o/{school.code}/imports/")
    page.evaluate(DROP, list(sheet.encode()))
    expect(page.locator("#sum")).to_contain_text("libros: 2")
    assert_accessible(page)
    page.click("[name=invert][value=yes]")
    expect(page.locator(".card-heading").first).to_contain_text("Sosa, Ana")
    settle(page)
    page.select_option("#role-2", "publisher")
    expect(page.locator(".card").first).to_contain_text("Sur")
    settle(page)
    page.select_option("#sheet [name='row:!A3']", "book")
    expect(page.locator("#sum")).to_contain_text("libros: 3")
    page.set_viewport_size({"width": 380, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_a_librarian_maps_the_copies_of_an_unknown_system(page, school):
    sign_in(page, make_person(school))
    page.goto(f"/staff/o/{school.code}/imports/")
    page.click("#systems summary")
    expect(page.locator("#systems")).to_contain_text("Herramientas > Exportación")
    assert_accessible(page)
    page.evaluate(DROP, list(file_bytes(unknown_system())))
    page.select_option("#role-4", "provenance")
    assert_accessible(page)
    page.click("#map-items")
    expect(page.locator("#item-field.panel #role-4")).to_have_value("provenance")

from playwright.sync_api import expect

from catalog.jobs.runner import run_waiting_jobs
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

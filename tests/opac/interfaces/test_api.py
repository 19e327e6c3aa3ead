import io
import json

import pytest
from django.core.management import call_command
from django.urls import reverse
from jsonschema import Draft202012Validator

from catalog.models import Title
from catalog.search.facets.definitions import FACETS
from catalog.search.paging import SORTS
from opac.interfaces import urls
from opac.search.state import EXCLUDED, FIELDS
from tests.support.network import change


@pytest.fixture
def described(client):
    return client.get("/api/openapi.json").json()


@pytest.fixture
def api(client, described):
    """Gets a path of the OpenAPI description, and checks the answer against it."""

    def get(path, expected=200, **values):
        in_path = {name: values.pop(name) for name in ("id", "code") if name in values}
        response = client.get("/api" + path.format(**in_path), values)
        assert response.status_code == expected, response.content
        answers = described["paths"][path]["get"]["responses"]
        answer = answers.get(str(expected), described["components"]["responses"]["Error"])
        schema = answer["content"]["application/json"]["schema"]
        validator = Draft202012Validator({**schema, "components": described["components"]})
        validator.validate(response.json())
        return response.json()

    return get


def titles_in(answer):
    return [each["title"] for each in answer["results"]]


def test_search_answers_as_the_command_does(api, shelf):
    printed = io.StringIO()
    call_command("search", "selva", "--json", "--sort", "year", stdout=printed)

    assert api("/search", q="selva", sort="year") == json.loads(printed.getvalue())
    assert json.loads(printed.getvalue())["total"] == 2


def test_facet_values_filter_and_exclude(api, shelf):
    assert titles_in(api("/search", language="eng")) == ["La selva y el río"]
    assert api("/search", year=["1948", "1921"])["total"] == 2
    assert titles_in(api("/search", author="Quiroga, Horacio", not_library="e1")) == ["Anaconda"]


def test_a_search_that_finds_nothing_offers_a_spelling(api, shelf):
    assert api("/search", q="kiroga selba")["did_you_mean"] == "quiroga selva"
    assert api("/search", q="zzzzzzz")["did_you_mean"] is None


def test_following_the_next_links_gives_every_title_once(client, api, shelf):
    response = client.get("/api/search", {"sort": "title", "limit": 3})
    following = response["Link"].removeprefix("<").removesuffix('>; rel="next"')
    last = client.get(following)

    assert titles_in(response.json()) + titles_in(last.json()) == titles_in(
        api("/search", sort="title")
    )
    assert last["Link"].endswith('limit=3&offset=0>; rel="prev"')
    assert api("/search", sort="title", limit=3, page=2) == last.json()


def test_a_title_has_its_libraries_and_the_copies_they_still_hold(api, shelf):
    title = api("/titles/{id}", id=shelf.tales.title_id)
    copies = {each["library"]: each["copies"] for each in title["holdings"]}

    assert (title["title"], title["year"]) == ("Cuentos de la selva", 1995)
    assert [(each["inventory"], each["call_number"]) for each in copies["e1"]] == [
        ("A-1", "863 QUI")
    ]
    assert sorted(title["libraries"]) == ["e1", "e3"]


def test_a_merged_title_redirects_and_a_hidden_one_is_not_found(client, api, shelf):
    merged = Title.objects.create(merged_into=shelf.tales.title)
    change(shelf.tunnel, published=False)

    assert client.get(f"/api/titles/{merged.pk}").url == f"/api/titles/{shelf.tales.title_id}"
    for title_id in (shelf.tunnel.title_id, 10**30, "uno"):
        assert api("/titles/{id}", 404, id=title_id)["error"]["code"] == "not-found"


def test_libraries_are_listed_by_district(api, network):
    assert [each["code"] for each in api("/libraries", within="norte")["results"]] == ["e1", "e2"]
    assert api("/libraries/{code}", code="E3")["district"] == "sur"
    assert api("/libraries/{code}", 404, code="nadie")["error"]["code"] == "unknown-place"


def test_bad_parameters_are_refused_by_name(api, shelf):
    faults = [
        ({"sort": "colour"}, "“sort”"),
        ({"limit": "101"}, "“limit”"),
        ({"page": "0"}, "“page”"),
        ({"year_from": "ayer"}, "“year_from”"),
        ({"page": "50000"}, "first 10000"),
        ({"q": "a" * 1001}, "1000 characters"),
        ({"year": list(range(30))}, "20 filters"),
    ]
    for parameters, cause in faults:
        assert cause in api("/search", 400, **parameters)["error"]["message"]


def test_every_answer_is_json_that_any_site_may_read(client, db):
    client.handler.enforce_csrf_checks = True
    answers = [client.get("/api/search"), client.get("/api/nada"), client.post("/api/search")]

    assert [each.status_code for each in answers] == [200, 404, 405]
    assert {each["Content-Type"] for each in answers} == {"application/json"}
    for answer in (*answers, client.options("/api/search")):
        assert answer["Access-Control-Allow-Origin"] == "*"


def test_the_description_has_every_route_and_search_parameter(described):
    routes = {each.name for each in urls.urlpatterns if each.name.startswith("api_")}
    operations = {f"api_{each['get']['operationId']}" for each in described["paths"].values()}
    parameters = {
        each.get("name"): each for each in described["paths"]["/search"]["get"]["parameters"]
    }

    assert operations == routes - {"api_root", "api_unknown"}
    assert {*FACETS, *(EXCLUDED + each for each in FACETS), *FIELDS} <= parameters.keys()
    assert parameters["sort"]["schema"]["enum"] == list(SORTS)
    assert described["servers"][0]["url"] + "/search" == "http://testserver" + reverse("api_search")

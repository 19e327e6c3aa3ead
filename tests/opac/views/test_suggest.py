from tests.opac.pages import Page


def suggested(client, **params):
    return client.get("/suggest", params).json()["suggestions"]


def test_a_suggested_author_leads_to_their_titles(client, stocked):
    author = next(each for each in suggested(client, q="corta") if each["kind"] == "Autor")
    assert author["text"] == "Cortázar, Julio"
    assert Page(client, author["url"]).titles == ["Rayuela"]


def test_a_library_suggests_only_what_it_holds(client, stocked):
    assert [each["text"] for each in suggested(client, q="matil", within="e3")] == ["Matilda"]
    assert suggested(client, q="matil", within="e1") == []

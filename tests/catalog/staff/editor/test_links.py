import pytest
from django.urls import reverse

from catalog.search.index.indexer import catch_up
from tests.catalog.staff.editor.test_edit_record import change_elsewhere
from tests.catalog.staff.editor.tools import values_of
from tests.support.network import book, isis, load, stored


def targets_of(row):
    return [link.target for link in row.links.all()]


def picked(editor, tag, target, typed=""):
    answer = editor.post("link", tag=tag, value=typed.replace("$", "\x1f"), target=target.pk)
    return editor.add((tag, answer.json()["value"]))


@pytest.fixture
def mother(new):
    return new().add(("015", "Hernández, José"), ("018", "Martín Fierro")).save()


def test_another_edition_starts_from_its_mother_who_then_lists_it(edit, mother):
    editor = edit(mother, "add_edition")
    assert (editor.data["worksheet"], editor.values("100")) == ("HIJOS", ["Martín Fierro"])
    assert "Hernández" in editor.review()["card"]
    child = editor.change("100", "Martín Fierro. -- 3a ed. -- Buenos Aires : Edsude, 1974").save()
    assert (child.parent, child.problems) == (mother, [])
    assert values_of(mother, "067") == [child.control_number]
    assert (targets_of(mother), mother.problems) == ([child], [])
    assert edit(child, "add_edition").values("066") == [mother.control_number]


def test_moving_or_dropping_a_link_changes_the_other_ends(edit, new, mother):
    other = new().add(("018", "Fausto")).save()
    child = edit(mother, "add_edition").save()
    picked(edit(child).drop("066"), "066", other).save()
    assert (values_of(mother, "067"), values_of(other, "067")) == ([], [child.control_number])
    edit(other).drop("067").save()
    assert values_of(child, "066") == []
    edit(mother).add(("067", child.control_number)).save()
    assert values_of(child, "066") == [mother.control_number]
    assert child.parent == mother


def test_a_record_that_cannot_be_the_mother_is_flagged_and_left_alone(new, mother):
    editor = new("bibes", "ANASE").add(("018", "Un artículo"), ("066", mother.control_number))
    assert editor.review()["links"] == {}
    assert "unresolved-link" in [each.code for each in editor.save().problems]
    assert values_of(mother, "067") == []


def test_a_serial_that_starts_listing_its_articles_lists_the_earlier_ones(edit, school):
    serial, article = isis((6, "s"), (30, "La Obra")), isis((6, "as"), (18, "Uno"), (66, "1"))
    load(school, [serial, article], format="bibes")
    host = stored(school)[0]
    part = edit(host, "add_analytic").add(("018", "Dos")).save()
    assert "La Obra" in part.description.source
    assert sorted(values_of(host, "067")) == ["2", "3"]


def test_bibun_relations_are_stated_from_both_serials(edit, new):
    earlier = new("bibun").add(("036", "^tAnales"), ("015", "0326-856X")).save()
    later = picked(new("bibun").add(("036", "^tRevista")), "057", earlier, "^rabs. de").save()
    assert values_of(later, "057") == ["^rabs. de^tAnales^iISSN 0326-856X^m1"]
    assert values_of(earlier, "058") == ["^rabs. p.^tRevista^m2"]
    assert (targets_of(earlier), targets_of(later)) == ([later], [earlier])
    edit(later).change("036", "^tRevista nueva").change("001", "00000009").save()
    assert values_of(earlier, "058") == ["^rabs. p.^tRevista nueva^m9"]
    edit(later).drop("057").save()
    assert values_of(earlier, "058") == []


def test_a_bibun_volume_is_hung_under_the_book_picked(new):
    parent = new("bibun", "LIBROS").add(("024", "^tSurveying")).save()
    editor = picked(new("bibun", "EJEMPLAR").drop("005"), "005", parent)
    assert editor.add(("077", "178")).save().parent == parent


@pytest.mark.parametrize("code", ["marc21", "catalis"])
def test_marc_serials_and_parts_are_linked_from_both_ends(edit, new, code):
    earlier = new(code, "serial").add(("245", "00$aAnales")).save()
    later = picked(new(code, "serial").add(("245", "00$aRevista")), "780", earlier, "05$w ").save()
    assert edit(earlier).values("785") == ["04$tRevista$w2"]
    assert targets_of(earlier) == [later]

    host = new(code).add(("245", "00$aFicciones")).save()
    part = edit(host, "add_analytic").add(("245", "00$aEl Sur")).save()
    assert (targets_of(part), edit(host).values("774")) == ([host], ["0 $tEl Sur$w4"])
    edit(host).drop("774").save()
    assert edit(part).values("773") == ["0 $tFicciones"]


def test_an_unpublished_title_does_not_show_through_the_other_end(edit, new):
    public = new("marc21", "serial").add(("245", "00$aAnales")).save()
    hidden = new("marc21", "serial").add(("245", "00$aSecreto")).save()
    change_elsewhere(hidden, published=False)
    picked(edit(hidden), "780", public, "00$w ").save()
    assert values_of(public, "785") == ["00$w2"]


def test_docpal_documents_cite_each_other(new):
    one = new("docpal").add(("001", "63CL0000100"), ("019", "Censo")).save()
    picked(new("docpal").add(("001", "63CL0000200"), ("019", "Encuesta")), "089", one).save()
    assert values_of(one, "089") == ["63CL0000200"]


@pytest.mark.parametrize(
    ("code", "whole", "part"),
    [
        ("cepal", ("018", "Ficciones"), ("012", "El Sur")),
        ("docpal", ("019", "Ficciones"), ("009", "El Sur")),
        ("ibermarc", ("245", "10$aFicciones"), ("245", "10$aEl Sur")),
    ],
)
def test_an_analytic_names_its_source_in_formats_without_links(edit, new, code, whole, part):
    row = edit(new(code).add(whole).save(), "add_analytic").add(part).save()
    assert str(row) == "El Sur" and "Ficciones" in row.description.source


def test_another_marc_edition_leaves_out_what_tells_editions_apart(edit, school):
    load(school, [book("Rayuela", "020 ## $a9788437604572", "250 ## $a2a ed.")])
    editor = edit(stored(school)[0], "add_edition")
    assert [editor.values(tag) for tag in ("245", "020", "250")] == [["00$aRayuela"], [], []]


def test_targets_are_found_by_words_or_number_in_this_library_alone(client, network, new, mother):
    load(network.neighbour, [isis((18, "Martín Rivas"))], format="bibes")
    catch_up()
    url = reverse("staff:editor_targets", args=[network.school.code])
    for typed in ("marti", mother.control_number):
        found = client.get(url, {"format": "bibes", "q": typed}).json()["records"]
        assert [each["id"] for each in found] == [mother.pk]
    [foreign] = stored(network.neighbour)
    assert new().post("link", tag="066", target=foreign.pk).status_code == 404

from catalog.records.description import Description, Name
from catalog.records.dublin_core import dublin_core


def test_names_with_a_role_contribute_and_blank_or_repeated_values_are_left_out():
    description = Description(
        title_proper="Mafalda",
        other_titles=["Mafalda"],
        authors=[Name("Quino", dates="1932-2020", role="il."), Name("Eco, Umberto", role="prol.")],
        has_main_author=True,
        issns=["03282287"],
        material="video",
    )

    assert dublin_core(description, ["https://example.org/1"]) == [
        ("title", "Mafalda"),
        ("creator", "Quino, 1932-2020"),
        ("contributor", "Eco, Umberto"),
        ("type", "MovingImage"),
        ("identifier", "https://example.org/1"),
        ("identifier", "urn:issn:0328-2287"),
    ]

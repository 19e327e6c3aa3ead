from itertools import pairwise

import pytest

from catalog.printing.entries import split_call_number
from catalog.printing.filing import author_order, subject_key, title_order
from catalog.records.description import Description, Name


def ascends(keys):
    return all(one < two for one, two in pairwise(keys))


def by(name, title="Poemas"):
    return Description(title_proper=title, authors=[Name(name)], has_main_author=True)


def test_a_surname_files_before_its_compounds_and_enye_after_n():
    works = [by(name) for name in ("García, Zoe", "García Lorca, F.", "Muntaner, R.", "Muñoz, A.")]
    assert ascends(map(author_order, works))


def test_equal_titles_go_by_author_and_subtitles_before_longer_titles():
    works = [
        by("Baldor", "Álgebra"),
        by("Rojo", "Algebra"),
        by("Abad", "Álgebra : teoría"),
        by("Abad", "Álgebra lineal"),
        by("Abad", ""),
    ]
    assert ascends(map(title_order, works))


def test_subdivisions_file_before_longer_subjects():
    subjects = ["Arte", "Arte -- Teoría", "Arte moderno"]
    assert ascends(map(subject_key, subjects))


@pytest.mark.parametrize("typed", ["537/538 B32", "537/538, B32", "537/538/B32", "537/538 / B32"])
def test_a_call_number_splits_into_class_and_book_number(typed):
    assert split_call_number(typed, Description()) == ["537/538", "B32"]

import pytest

from catalog.actions.items.inventory import (
    next_inventory_numbers,
    numbers_from,
    require_free_numbers,
)
from catalog.records.copy import Copy
from catalog.records.problems import ProblemError
from tests.support.network import book, change, load, stored


def with_numbers(library, *numbers, title="Rayuela"):
    load(library, [book(title, *(f"952 ## $p{each}" for each in numbers), number=title)])
    return stored(library)[-1]


@pytest.mark.parametrize(
    ("held", "expected"),
    [
        ([], ["1", "2"]),
        (["00098", "00099"], ["00100", "00101"]),
        (["9", "10"], ["11", "12"]),
        (["BM-007", "BM-008", "3"], ["BM-009", "BM-010"]),
        (["(A).7", "(A).8"], ["(A).9", "(A).10"]),
        (["14/2019", "15/2019"], ["16/2019", "17/2019"]),
        (["540", "541", "9789500420402"], ["542", "543"]),
        (["A 1", "A 2", "a-3"], ["A 4", "A 5"]),
        (["sin número"], ["1", "2"]),
        (["una nota " * 12 + "12345"], ["1", "2"]),
        (["7", "una nota " * 12 + "1", "una nota " * 12 + "2"], ["8", "9"]),
        (["\ufdfa" * 39 + "1"], ["1", "2"]),  # a short text whose key is cut before its digits
    ],
)
def test_the_next_numbers_continue_the_librarys_own_series(school, held, expected):
    with_numbers(school, *held)
    assert next_inventory_numbers(school, 2) == expected


def test_a_taken_number_is_refused_however_it_is_padded(network):
    with_numbers(network.school, "00152")
    require_free_numbers(network.neighbour, [Copy(inventory="152")])
    with pytest.raises(ProblemError, match=r"00152.*Rayuela"):
        require_free_numbers(network.school, [Copy(inventory="152")])
    with pytest.raises(ProblemError, match=r"00152.*Rayuela"):
        require_free_numbers(network.school, [Copy(inventory="7", barcode="00152")])


def test_a_clash_that_was_imported_blocks_only_a_save_that_adds_to_it(school):
    with_numbers(school, "5", title="Ficciones")
    row = with_numbers(school, "5", "6", "6")
    require_free_numbers(school, [*row.copies(), Copy(inventory="7"), Copy(), Copy()], row)
    with pytest.raises(ProblemError, match="more than one copy"):
        require_free_numbers(school, [*row.copies(), Copy(inventory="06")], row)


def test_a_record_in_the_bin_keeps_its_numbers(school):
    change(with_numbers(school, "5"), deleted=True)
    with pytest.raises(ProblemError, match="in the bin"):
        require_free_numbers(school, [Copy(inventory="5")])


def test_only_a_number_with_digits_can_be_counted_on_from():
    assert numbers_from("A-099", 2) == ["A-099", "A-100"]
    assert numbers_from("único", 1) == ["único"]
    with pytest.raises(ProblemError, match="no digits"):
        numbers_from("único", 2)

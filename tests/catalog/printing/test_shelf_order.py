from hypothesis import given
from hypothesis import strategies as st

from catalog.printing.shelf_order import out_of_order


def test_one_stray_book_does_not_put_its_neighbours_out_of_order():
    assert out_of_order("abzcdeafg") == {2, 6}


def test_shelves_may_be_scanned_in_any_order():
    assert out_of_order("stuvw" + "klmno" + "abcde") == set()


@given(st.lists(st.text("abc", max_size=2)))
def test_books_in_order_are_never_reported(keys):
    assert out_of_order(sorted(keys)) == set()

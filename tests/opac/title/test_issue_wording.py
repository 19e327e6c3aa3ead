from django.utils import translation

from opac.title.issue_wording import in_words


def test_open_ranges_and_incomplete_years_are_spelled_out():
    with translation.override("es"):
        assert in_words(["(1988), 1990 v5-"]) == ["1988 (incompleto)", "1990 · vol. 5 en adelante"]

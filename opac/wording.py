"""How counts and headings are written for readers."""

from django.utils.formats import number_format

from catalog.records.description import SUBDIVISION


def grouped(count: int) -> str:
    return str(count) if count < 10_000 else number_format(count, force_grouping=True)


def dashed(subject: str) -> str:
    return subject.replace(SUBDIVISION, " — ")

"""How counts and headings are written for readers."""

from django.utils.formats import number_format
from django.utils.text import Truncator

from catalog.records.description import SUBDIVISION


def grouped(count: int) -> str:
    return str(count) if count < 10_000 else number_format(count, force_grouping=True)


def dashed(subject: str) -> str:
    return subject.replace(SUBDIVISION, " — ")


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else Truncator(text).chars(length)

"""Mothers and children: fields 66 and 67."""

import re
from collections.abc import Mapping

from catalog.formats.bibes.levels import Level, last_page_cited, level_of
from catalog.formats.bibes.other_editions import unpacked
from catalog.formats.common.isis_values import filed_title, lead
from catalog.records.links import Link, LinkKind
from catalog.records.record import Field, Record
from catalog.records.text import words

_MFN = re.compile(r"(?<![0-9])[0-9]{1,9}(?![0-9])")
_PAGE_COUNT = re.compile(r"(\d{1,5}) ?p", re.IGNORECASE)


def read_links(record: Record) -> list[Link]:
    upward = LinkKind.HOST if level_of(record).is_analytic else LinkKind.MOTHER
    return [
        *(Link(upward, "mfn", key, "066") for key in _keys(record, "066")[:1]),
        *(Link(LinkKind.CHILD, "mfn", key, "067") for key in _keys(record, "067")),
    ]


def renumbered(record: Record, mfns: Mapping[str, str]) -> Record:
    def new_number(found: re.Match[str]) -> str:
        old = str(int(found[0]))
        return found[0] if mfns.get(old, old) == old else mfns[old]

    fields = []
    for field in record.fields:
        if field.tag not in ("066", "067") or not _MFN.search(field.value):
            fields.append(field)
        elif _MFN.search(value := _MFN.sub(new_number, field.value)):
            fields.append(Field(field.tag, value))
    return record.with_fields(fields)


def is_plausible(record: Record, link: Link, target: Record) -> bool:
    """An ISO file drops deleted records, so a position may hold another book than its MFN did."""
    if record.mfn is not None and record.mfn == target.mfn:
        return False
    if link.kind != LinkKind.CHILD:
        return _can_be_mother(target, record)
    mothers = _keys(target, "066")[:1]
    if mothers and (record.mfn is None or mothers == [str(record.mfn)]):
        return _can_be_mother(record, target)
    return level_of(target) is Level.OTHER_EDITION and _is_same_work(record, target)


def _can_be_mother(mother: Record, child: Record) -> bool:
    level, mother_level = level_of(child), level_of(mother)
    children = _keys(mother, "067")
    is_listed = str(child.mfn) in children
    if level is Level.ARTICLE:
        # Listing analytics is optional, but a serial's 67 can list nothing else.
        return mother_level is Level.SERIAL and (is_listed or not children or child.mfn is None)
    if level is Level.PART:
        is_book = mother_level in (Level.BOOK, Level.OTHER_EDITION)
        return is_book and (is_listed or _has_page(mother, last_page_cited(child)))
    return mother_level is Level.BOOK and (is_listed or _is_same_work(mother, child))


def _has_page(book: Record, page: int) -> bool:
    counts = _PAGE_COUNT.findall(book.text("020"))
    return not counts or page <= sum(map(int, counts))


def _is_same_work(one: Record, other: Record) -> bool:
    title = _title_words(one)
    if not title or title != _title_words(other):
        return False
    authors = [words(each.text("015"))[:1] for each in (one, other)]
    return not all(authors) or authors[0] == authors[1]


def _title_words(record: Record) -> list[str]:
    field = unpacked(record).first("018")
    return words(filed_title(lead(field), "spa").filed.partition(":")[0]) if field else []


def _keys(record: Record, tag: str) -> list[str]:
    numbers = (int(each) for text in record.texts(tag) for each in _MFN.findall(text))
    return [str(number) for number in dict.fromkeys(numbers) if number]

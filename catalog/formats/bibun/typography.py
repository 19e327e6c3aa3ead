"""Typing habits of BIBUN bases that MARC spells otherwise."""

import re

from catalog.records.filing import FiledTitle, read_filing_marks, skip_article

_SUPPLIED = re.compile(r"(?<![\w/])/([^\s/](?:[^/]{0,200}[^\s/])?)/(?![\w/])")


def with_brackets(text: str) -> str:
    """`/c.1922/` stands for `[c.1922]`."""
    return _SUPPLIED.sub(r"[\1]", text)


def filed(title: str, language: str) -> FiledTitle:
    found = read_filing_marks(title) if "<" in title else skip_article(title, language or "spa")
    # MARC counts opening signs only together with an article.
    has_article = any(map(str.isalnum, found.shown[: found.nonfiling]))
    return found if has_article else FiledTitle(found.shown, found.shown)

"""How a title files: ISIS's angle brackets, and initial articles."""

import re
from typing import NamedTuple

_MARK = re.compile(r"<([^<>=]*)(?:=([^<>]*))?>")
_LEADING_SIGNS = re.compile(r"[\W_]*")
_ARTICLES = {
    "spa": "el la los las lo un una unos unas",
    "eng": "the a an",
    "por": "o a os as um uma",
    "fre": "le la les l' un une",
    "ita": "il lo la i gli le l' un uno una un'",
    "ger": "der die das ein eine",
    "cat": "el la els les l' un una",
}
_ARTICLE_PATTERNS = {
    language: re.compile(
        r"[\W_]*(?:{})[\W_]*(?=\w)".format(
            "|".join(word if word.endswith("'") else rf"{word}\s" for word in articles.split())
        ),
        re.IGNORECASE,
    )
    for language, articles in _ARTICLES.items()
}
# The article is part of these names, and "lo que" is a pronoun.
_NOT_AN_ARTICLE = re.compile(
    r"(?:El (?:Salvador|Cairo)|La (?:Habana|Paz|Pampa|Plata|Rioja)|Los [AÁ]ngeles"
    r"|Las (?:Palmas|Vegas)|(?i:lo que))\b"
)


class FiledTitle(NamedTuple):
    shown: str
    filed: str

    @property
    def nonfiling(self) -> int:
        """MARC's count of characters to skip, or 0 where a count cannot say how it files."""
        skipped = len(self.shown) - len(self.filed)
        return skipped if self.shown.endswith(self.filed) and skipped <= 9 else 0


def read_filing_marks(text: str) -> FiledTitle:
    """`<El> sueño` shows the article and files under S; `<20=veinte>` shows 20, files under V."""
    shown = _MARK.sub(r"\1", text).strip()
    filed = _MARK.sub(lambda mark: mark[2] or ("" if mark.start() == 0 else mark[1]), text.strip())
    if shown.startswith("<") and ">" not in shown:
        shown, filed = shown[1:], filed[1:]
    return FiledTitle(shown, without_leading_signs(filed) or shown)


def without_leading_signs(text: str) -> str:
    return _LEADING_SIGNS.sub("", text, count=1)


def skip_article(title: str, language: str = "spa") -> FiledTitle:
    """File a title that carries no marks, by the articles of its language (a MARC code)."""
    pattern = _ARTICLE_PATTERNS.get(language)
    article = pattern.match(title) if pattern and not _NOT_AN_ARTICLE.match(title) else None
    filed = title[article.end() :] if article else without_leading_signs(title)
    return FiledTitle(title, filed or title)

"""The text of a UNIMARC field, without the marks that systems put in it."""

import re

from catalog.records.filing import FiledTitle, skip_article
from catalog.records.record import Field, Subfield

# An article is enclosed in control characters or `<< >>`, or is followed by `@` or `|`.
_ENCLOSED = re.compile("[\x88\x98]([^\x89\x9c]*)[\x89\x9c]|<<([^<>]*)>>")
_FOLLOWED = re.compile(r"(|\W{0,2}\w{1,5}[ '’])[@|](?=\S)")
_STRAY = re.compile("[\x88\x89\x98\x9c]")
# The subfields of an embedded field, as a linking field's own.
_EMBEDDED = {
    "010": {"a": "y"},
    "011": {"a": "x"},
    "200": {"a": "t", "v": "v"},
    "225": {"a": "t", "v": "v"},
    "530": {"a": "t"},
    "210": {"a": "c", "c": "n", "d": "d"},
    "700": {"a": "a"},
    "710": {"a": "a"},
}


def plain(text: str) -> str:
    text = _ENCLOSED.sub(lambda found: found[1] or found[2] or "", text.strip())
    if found := _FOLLOWED.match(text):
        text = found[1] + text[found.end() :]
    return _STRAY.sub("", text).strip()


def filed(text: str, language: str) -> FiledTitle:
    shown, text = plain(text), text.strip()
    if (found := _ENCLOSED.match(text) or _FOLLOWED.match(text)) and (
        rest := plain(text[found.end() :])
    ):
        return FiledTitle(shown, rest)
    return skip_article(shown, language)


def texts(field: Field, codes: str) -> list[str]:
    """Without the punctuation that some cataloguers type between subfields."""
    return [text for each in field.all(*codes) if (text := plain(each).strip(" ,;:/="))]


def link_subfields(field: Field) -> list[Subfield]:
    """A linking field may hold whole fields of the other record instead, each after a $1."""
    subfields, codes = [], None
    for code, text in field.subfields:
        if code == "1":
            codes = _EMBEDDED.get(text[:3], {})
            if text.startswith("001"):
                subfields.append(("0", text[3:]))
        elif codes is None or code in codes or code in "tx":
            subfields.append(((codes or {}).get(code, code), text))
    return [(code, clean) for code, text in subfields if (clean := plain(text))]

"""The language codes of annex 4, some of which MARC has since changed."""

import re

# "esp" is Esperanto and "gal" is Oromo; Galician is "gao".
_RENAMED = {
    "cam": "khm",
    "cro": "hrv",
    "esp": "epo",
    "eth": "gez",
    "fri": "fry",
    "gae": "gla",
    "gal": "orm",
    "gao": "glg",
    "gua": "grn",
    "iri": "gle",
    "jap": "jpn",
    "lap": "smi",
    "mla": "mlg",
    "ser": "srp",
    "tag": "tgl",
    "taj": "tgk",
    "tar": "tat",
}
_FORMER = {now: before for before, now in _RENAMED.items()}
# MARC has no one code left for these.
_WITHDRAWN = {"esk": "mis", "pah": "inc"}


def split_codes(run: str) -> list[str]:
    """`engfre` is English and French."""
    return re.findall("[a-z]{3}", run.lower())


def marc_languages(run: str) -> list[str]:
    return [_RENAMED.get(code) or _WITHDRAWN.get(code, code) for code in split_codes(run)]


def ibermarc_languages(marc_codes: list[str]) -> str:
    return "".join(_FORMER.get(code, code) for code in split_codes(" ".join(marc_codes)))

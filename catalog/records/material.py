"""The kind of document, as readers filter by it."""

import re

from catalog.records.problems import gettext_noop
from catalog.records.record import Record

MATERIALS = {
    "book": gettext_noop("Book"),
    "serial": gettext_noop("Magazine or serial"),
    "article": gettext_noop("Article or chapter"),
    "thesis": gettext_noop("Thesis"),
    "map": gettext_noop("Map"),
    "video": gettext_noop("Video"),
    "audio": gettext_noop("Sound recording"),
    "score": gettext_noop("Musical score"),
    "image": gettext_noop("Picture"),
    "software": gettext_noop("Computer file"),
    "object": gettext_noop("Kit or object"),
}
_BY_RECORD_TYPE = {
    "c": "score",
    "d": "score",
    "e": "map",
    "f": "map",
    "g": "video",
    "i": "audio",
    "j": "audio",
    "k": "image",
    "m": "software",
    "o": "object",
    "p": "object",
    "r": "object",
}
_IN_DUBLIN_CORE = {
    "thesis": r"thesis|\btes(?:is|e|ina)\b|dissert|trabajo (?:final|de grado|de fin)",
    "article": r"\barticle\b|\bart[ií]culo\b|\bartigo\b",
}
_BY_LEVEL = {"a": "article", "b": "article", "s": "serial"}


def is_from_a_repository(marc: Record) -> bool:
    """DSpace turns Dublin Core into MARC with one leader for everything: a music recording's."""
    return marc.leader[5:8] == "njm" and marc.text("042", "a") == "dc"


def material_of(marc: Record, has_thesis_note: bool) -> str:
    if is_from_a_repository(marc):
        kinds = " ".join(each.text for each in marc.all("336", "500", "653", "655"))
        found = (kind for kind, said in _IN_DUBLIN_CORE.items() if re.search(said, kinds, re.I))
        return "thesis" if has_thesis_note else next(found, "book")
    by_leader = _BY_RECORD_TYPE.get(marc.leader[6:7]) or _BY_LEVEL.get(marc.leader[7:8])
    return by_leader or ("thesis" if has_thesis_note else "book")

"""The library that each code in a combined file goes to, and those that must be created."""

import re
from collections import Counter
from dataclasses import dataclass

from django.utils.translation import gettext

from catalog.formats.registry import get_format
from catalog.importing.routing import NO_KEY
from catalog.models import Organisation, Upload
from catalog.records.problems import Problem, gettext_noop
from catalog.records.text import sort_key, words

_DISTRICT_CODE = re.compile(r"(?:d|de|distrito)?[-.]?0*([0-9]+)", re.IGNORECASE)
_NOT_IN_CODES = re.compile(r"[^\w.-]+")
_ELSEWHERE = gettext_noop("The code “%(taken)s” is already in use.")


@dataclass(slots=True)
class Destination:
    key: str  # as the file has it
    records: int
    code: str  # of the library; blank to leave these records out
    name: str
    library: Organisation | None = None
    district: Organisation | None = None  # for a new school; not saved if it is new too
    problem: Problem | None = None

    @property
    def is_new(self) -> bool:
        return bool(self.code and not self.library and not self.problem)


def destinations_of(upload: Upload) -> list[Destination]:
    """`upload.destinations` has the person's choices, as key to [code, name]."""
    above, preview = upload.organisation, upload.preview or {}
    by_code = {each.code.lower(): each for each in Organisation.objects.all()}
    own = set(above.libraries().values_list("id", flat=True))
    last_time = dict(above.routes.values_list("key", "library__code"))
    # A spreadsheet names its schools, where other files give their codes.
    names = [(_name_key(each.name), each.code) for each in by_code.values() if each.pk in own]
    times = Counter(name for name, _ in names)
    named = {name: code for name, code in names if times[name] == 1 and name not in by_code}
    districts = {
        int(found[1]): each
        for each in by_code.values()
        if each.kind == Organisation.Kind.DISTRICT
        and (found := _DISTRICT_CODE.fullmatch(each.code))
    }
    destinations = []
    for key in sorted(preview.get("parts", ()), key=lambda key: (key == NO_KEY, sort_key(key))):
        school = get_format(preview["format"]).school_and_district(key)
        usual = (
            last_time.get(key)
            or named.get(_name_key(key))
            or _NOT_IN_CODES.sub("-", key).strip("-._")[:40],
            "",
        )
        code, name = upload.destinations.get(key, usual)
        each = Destination(key, preview["parts"][key], code, name or _name(key or code, school))
        if existing := by_code.get(code.lower()):
            if existing.pk in own:
                each.library, each.name = existing, existing.name
            else:
                each.problem = Problem("code-taken", _ELSEWHERE, {"taken": code})
        elif code and school and above.kind == Organisation.Kind.NETWORK:
            number = school[1]
            each.district = districts.get(number) or _new_district(number, by_code)
        destinations.append(each)
    return destinations


def _name_key(name: str) -> str:
    """The same for "Escuela N.º 05" and "ESCUELA 5"."""
    return " ".join(
        each.lstrip("0") for each in words(name) if each not in ("n", "o", "no", "nro", "num")
    )


def _name(key: str, school: tuple[int, int] | None) -> str:
    if not school:
        return key
    numbers = {"school": school[0], "district": school[1]}
    return gettext("School %(school)s, district %(district)s") % numbers


def _new_district(number: int, by_code: dict[str, Organisation]) -> Organisation | None:
    code, name = f"de{number}", gettext("School district %(number)s") % {"number": number}
    return None if code in by_code else Organisation(code=code, name=name)

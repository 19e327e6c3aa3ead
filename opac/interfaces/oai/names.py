"""The identifiers of items and the specs of sets."""

from urllib.parse import quote, unquote

from django.conf import settings
from django.db.models import QuerySet

from catalog.models import Organisation
from opac.scope import district_of

_LONGEST_ID = 18


def identifier_of(record_id: int) -> str:
    return f"oai:{settings.OAI_NAMESPACE}:{record_id}"


def record_id_in(identifier: str) -> int:
    """0, which no record has, if the identifier is not one of ours."""
    digits = identifier.rpartition(":")[2]
    is_number = digits.isdecimal() and len(digits) <= _LONGEST_ID
    return int(digits) if is_number and identifier_of(int(digits)) == identifier else 0


def sets() -> QuerySet[Organisation]:
    return Organisation.objects.exclude(kind=Organisation.Kind.NETWORK)


def spec_of(place: Organisation) -> str:
    """Its code alone, which outlasts a move between districts. A spec is ASCII, without `%`."""
    return quote(place.code).replace("%", "~")


def specs_holding(library: Organisation) -> list[str]:
    return [spec_of(each) for each in (library, district_of(library)) if each]


def set_named(spec: str) -> Organisation | None:
    code = unquote(spec.replace("~", "%"))
    return None if "\0" in code else sets().filter(code__iexact=code).first()

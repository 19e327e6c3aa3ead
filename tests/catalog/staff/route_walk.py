"""Finds the staff routes, and fills their addresses with a school's real objects."""

import re
from itertools import product
from urllib.parse import urljoin

import lxml.html
from django.apps import apps
from django.db import DatabaseError, connection, models, transaction
from django.urls import URLResolver, get_resolver
from django.utils import timezone

from catalog.models import Organisation

SECRET = "confidencialisimo"
_PARAMETER = re.compile(r"<(?:(\w+):)?(\w+)>")


def staff_routes():
    """The name and the pattern of each, such as `/staff/records/<int:record_id>/`."""

    def walk(resolver, prefix):
        for each in resolver.url_patterns:
            if isinstance(each, URLResolver):
                yield from walk(each, f"{prefix}{each.pattern}")
            else:
                yield each.name, f"{prefix}{each.pattern}"

    prefix, resolver = get_resolver().namespace_dict["staff"]
    return list(walk(resolver, f"/{prefix}"))


def addresses(pattern, shared_id, values):
    """`values` has the candidates for parameters by name; any other is a number or a word."""
    choices = [
        values.get(name, [shared_id if converter == "int" else "x"])
        for converter, name in _PARAMETER.findall(pattern)
    ]
    return [_PARAMETER.sub("{}", pattern).format(*chosen) for chosen in product(*choices)]


def align_ids():
    """Makes the next row of every table take the same id, which so fits any route."""
    with connection.cursor() as cursor:
        ours = "FROM pg_sequences WHERE sequencename LIKE 'catalog%%'"
        cursor.execute(f"SELECT greatest(max(last_value), 100) + 1 {ours}")
        (last,) = cursor.fetchone()
        cursor.execute(f"SELECT setval(sequencename::text, %s) {ours}", [last])
    return last + 1


def fill_empty_tables(library):
    """A row of the library's in each table that hangs from organisations and has none yet."""
    for model in apps.get_app_config("catalog").get_models():
        fields = [each for each in model._meta.concrete_fields if not each.primary_key]
        if Organisation in {each.related_model for each in fields} and not model.objects.exists():
            values = {each.name: _value(each, library) for each in fields if _needs_a_value(each)}
            try:
                with transaction.atomic():
                    model.objects.create(**values)
            except DatabaseError:
                continue


def _needs_a_value(field):
    optional = field.null or field.has_default() or field.has_db_default()
    return field.related_model is Organisation or not optional


def _value(field, library):
    if field.related_model:
        return (
            library if field.related_model is Organisation else field.related_model.objects.first()
        )
    if field.choices:
        return field.choices[0][0]
    kinds = {
        (models.CharField, models.TextField): SECRET[: field.max_length],
        models.DateField: timezone.now(),
        models.JSONField: {},
        models.BinaryField: b"",
    }
    return next((value for kind, value in kinds.items() if isinstance(field, kind)), 1)


def forms_on(response):
    """The address and the data of each way to submit each POST form of a page."""
    if response.status_code != 200 or response.streaming or b"<form" not in response.content:
        return
    for form in lxml.html.fromstring(response.text).forms:
        if form.method == "POST":
            data = {each.name: each.value or "1" for each in form.inputs if _is_filled(each)}
            for button in form.xpath(".//button[not(@type='button')]"):
                action = button.get("formaction") or form.action or ""
                pressed = (
                    {button.get("name"): button.get("value", "")} if button.get("name") else {}
                )
                yield urljoin(response.request["PATH_INFO"], action), data | pressed


def _is_filled(control):
    return control.name and (control.value is None or isinstance(control.value, str))


def fingerprints():
    """A digest of each table of the catalogue, by its model's name."""
    digests = (
        f"SELECT '{model.__name__}', md5(string_agg(t::text, '' ORDER BY t::text))"
        f" FROM {model._meta.db_table} t"
        for model in apps.get_app_config("catalog").get_models()
    )
    with connection.cursor() as cursor:
        cursor.execute(" UNION ALL ".join(digests))
        return dict(cursor.fetchall())

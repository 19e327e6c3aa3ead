"""Records to work on, and ways to use the record screens as a browser would."""

from django.urls import reverse

from catalog.models import CatalogRecord
from tests.support.network import book, isis, load, stored


def url(name, *args, **query):
    return reverse(f"staff:{name}", args=[getattr(each, "pk", each) for each in args], query=query)


def fresh(row):
    return CatalogRecord.objects.get(id=row.pk)


def books(library, *titles):
    load(library, [book(title, number=title) for title in titles])
    return stored(library)


def one_book(library, *lines):
    load(library, [book("Rayuela", *lines, number="1")])
    return stored(library)[-1]


def one_bibes(library, *fields):
    load(library, [isis(*sorted([(18, "<El> túnel"), *fields]))], format="bibes")
    return stored(library)[-1]


def filled(client, address, **typed):
    """What a browser would send from the form at this address, after typing these."""
    context = client.get(address).context
    shown = {each.name: each.value() for each in context["form"] if each.value() is not None}
    return shown | {"version": context["row"].version} | typed


def submit(client, address, **typed):
    return client.post(address, filled(client, address, **typed), follow=True)


def listed(response):
    return [each["description"].title for each in response.context["rows"]]

from django import template

from catalog.models import Organisation, PastSearch, Person, SavedSearch
from catalog.records.text import sort_key

register = template.Library()


@register.simple_tag
def past_searches(person: Person, organisation: Organisation) -> list[PastSearch]:
    own = PastSearch.objects.filter(person=person, organisation=organisation)
    return list(own.order_by("-number"))


@register.simple_tag
def saved_searches(organisation: Organisation) -> list[SavedSearch]:
    return sorted(organisation.saved_searches.all(), key=lambda saved: sort_key(saved.name))

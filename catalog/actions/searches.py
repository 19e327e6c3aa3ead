"""A person's history of ISIS searches, and an organisation's saved searches."""

from django.db import transaction
from django.db.models import Max

from catalog.actions.permissions import Actor, person_of, require_role
from catalog.models import Organisation, PastSearch, Person, SavedSearch
from catalog.models.people import Role
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.text import fold

LONGEST_HISTORY = 100
MOST_SAVED = 200
LONGEST_NAME = 100


@transaction.atomic
def remember_search(
    person: Person, organisation: Organisation, typed: str, expression: str, records: int | None
) -> None:
    """A search made again keeps its number."""
    require_role(person, organisation, Role.VIEWER)
    # Two tabs must not take the same number.
    Person.objects.select_for_update(no_key=True).get(pk=person.pk)
    history = PastSearch.objects.filter(person=person, organisation=organisation)
    if history.filter(expression=expression).update(records=records):
        return
    number = (history.aggregate(last=Max("number"))["last"] or 0) + 1
    history.create(
        person=person,
        organisation=organisation,
        number=number,
        typed=typed,
        expression=expression,
        records=records,
    )
    history.filter(number__lte=number - LONGEST_HISTORY).delete()


def clear_history(person: Person, organisation: Organisation) -> None:
    require_role(person, organisation, Role.VIEWER)
    PastSearch.objects.filter(person=person, organisation=organisation).delete()


def save_search(
    actor: Actor, organisation: Organisation, name: str, parameters: str
) -> SavedSearch:
    require_role(actor, organisation, Role.VIEWER)
    name = " ".join(name.split())
    if not 0 < len(name) <= LONGEST_NAME or not name.isprintable():
        message = gettext_noop("The name of a search has from 1 to %(limit)s characters.")
        raise ProblemError.of("bad-search-name", message, limit=LONGEST_NAME)
    taken = list(organisation.saved_searches.values_list("name", flat=True))
    if fold(name) in map(fold, taken):
        message = gettext_noop("There is already a saved search called “%(name)s”.")
        raise ProblemError.of("search-name-taken", message, name=name)
    if len(taken) >= MOST_SAVED:
        message = gettext_noop("At most %(limit)s searches can be saved. Delete one first.")
        raise ProblemError.of("too-many-saved-searches", message, limit=MOST_SAVED)
    return organisation.saved_searches.create(
        name=name, parameters=parameters, saved_by=person_of(actor)
    )


def delete_saved_search(actor: Actor, saved: SavedSearch) -> None:
    is_own = saved.saved_by is not None and saved.saved_by == person_of(actor)
    require_role(actor, saved.organisation, Role.VIEWER if is_own else Role.CATALOGUER)
    saved.delete()

"""Adds and removes an organisation's see and see-also references."""

from django.db import transaction

from catalog.actions.permissions import Actor, require_role
from catalog.models import Batch, Organisation, Reference
from catalog.models.people import Role
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.text import heading_key
from catalog.revising.editable_fields import require_printable
from catalog.revising.headings import Renaming
from catalog.search.references import filed_key, telling_words

Relation = Reference.Relation


def facet_of(kind: str) -> str:
    return "subject" if kind == "subject" else "author"


@transaction.atomic
def add_reference(
    actor: Actor, organisation: Organisation, facet: str, relation: str, source: str, target: str
) -> None:
    """A see-also reference is made in both directions."""
    require_role(actor, organisation, Role.CATALOGUER)
    require_printable(source + target)
    if not _differ(source, target):
        message = gettext_noop("A reference needs two forms that differ in their words.")
        raise ProblemError.of("same-heading", message)
    _keep(organisation, facet, relation, source, target)
    if relation == Relation.SEE_ALSO:
        _keep(organisation, facet, relation, target, source)


def remove_reference(actor: Actor, reference: Reference) -> None:
    require_role(actor, reference.organisation, Role.CATALOGUER)
    reference.delete()


def leave_references(batch: Batch, renaming: Renaming) -> None:
    """Each old form leads to the new one, which also inherits its references.

    Nothing is altered or removed, so undoing the batch has only these to take away.
    """
    facet, new = facet_of(renaming.kind), renaming.new
    owned = Reference.objects.filter(facet=facet, organisation__in=batch.organisation.subtree())
    given_up = list(filter(renaming.is_given_up, renaming.old))
    for each in owned.filter(target_key__in=map(heading_key, given_up)):
        _keep(each.organisation, facet, each.relation, each.source, new, batch)
    for each in owned.filter(source_key__in=map(filed_key, given_up), relation=Relation.SEE_ALSO):
        _keep(each.organisation, facet, each.relation, new, each.target, batch)
    for old in given_up:
        _keep(batch.organisation, facet, Relation.SEE, old, new, batch)


def _differ(source: str, target: str) -> bool:
    return len({heading_key(source), heading_key(target), ""}) == 3


def _keep(
    organisation: Organisation,
    facet: str,
    relation: str,
    source: str,
    target: str,
    batch: Batch | None = None,
) -> None:
    if _differ(source, target):
        Reference.objects.get_or_create(
            organisation=organisation,
            facet=facet,
            relation=relation,
            source_key=filed_key(source),
            target_key=heading_key(target),
            defaults={
                "source": source,
                "target": target,
                "words": telling_words(source),
                "batch": batch,
            },
        )

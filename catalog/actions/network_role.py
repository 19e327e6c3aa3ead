"""Only whoever administers the whole network decides which other machines it contacts."""

from catalog.actions.permissions import Actor, NotAllowed, has_role
from catalog.models import Organisation
from catalog.models.people import Role


def administers_network(actor: Actor) -> bool:
    network = Organisation.objects.filter(kind=Organisation.Kind.NETWORK).first()
    return network is not None and has_role(actor, network, Role.ADMINISTRATOR)


def require_network_administrator(actor: Actor) -> None:
    if not administers_network(actor):
        raise NotAllowed

from catalog.actions.network_role import require_network_administrator
from catalog.actions.permissions import Actor
from catalog.exchange.servers import ask, new_deadline
from catalog.models import CopyServer
from catalog.protocols.targets import Answer

TRIAL_WORD = "historia"


def save_server(actor: Actor, server: CopyServer) -> None:
    require_network_administrator(actor)
    server.save()


def enable_server(actor: Actor, server: CopyServer, enabled: bool) -> None:
    require_network_administrator(actor)
    server.enabled = enabled
    server.save(update_fields=["enabled"])


def remove_server(actor: Actor, server: CopyServer) -> None:
    require_network_administrator(actor)
    server.delete()


def try_server(actor: Actor, server: CopyServer) -> Answer:
    """A real search, since a server may admit a visitor and then refuse its database."""
    require_network_administrator(actor)
    return ask(server, {"title": TRIAL_WORD}, new_deadline())

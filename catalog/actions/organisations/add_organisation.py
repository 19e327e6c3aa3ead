import re

from catalog.actions.permissions import OPERATOR, Actor, NotAllowed, require_role
from catalog.models import Organisation
from catalog.models.locks import changing_settings
from catalog.models.people import Role
from catalog.records.problems import ProblemError, gettext_noop

Kind = Organisation.Kind

DEFAULT_NETWORK = {"code": "red", "name": "Red de bibliotecas"}
_CODE = re.compile(r"[^\W_][\w.-]{0,39}")
_PARENTS = {Kind.DISTRICT: [Kind.NETWORK], Kind.LIBRARY: [Kind.NETWORK, Kind.DISTRICT]}


def add_organisation(
    actor: Actor,
    code: str,
    name: str,
    kind: str = Kind.LIBRARY,
    parent: Organisation | None = None,
) -> Organisation:
    """With no parent it goes under the network, which is created if there is none."""
    code, name, kind = code.strip(), " ".join(name.split()), Kind(kind)
    with changing_settings():
        network = Organisation.objects.filter(kind=Kind.NETWORK).first()
        if above := parent or network:
            require_role(actor, above, Role.ADMINISTRATOR)
        elif actor is not OPERATOR:
            raise NotAllowed
        if kind == Kind.NETWORK:
            return _add_network(code, name, network, parent)
        check_code_and_name(code, name)
        if parent and parent.kind not in _PARENTS[kind]:
            raise _misplaced()
        if above is None:
            taken = code.lower() == DEFAULT_NETWORK["code"]
            default = {**DEFAULT_NETWORK, "code": "network"} if taken else DEFAULT_NETWORK
            above = Organisation.objects.create(**default, kind=Kind.NETWORK)
        return Organisation.objects.create(code=code, name=name, kind=kind, parent=above)


def check_code_and_name(code: str, name: str, own: Organisation | None = None) -> None:
    if not _CODE.fullmatch(code):
        raise ProblemError.of(
            "bad-code",
            gettext_noop("A code has up to 40 letters, digits, hyphens or dots, and no spaces."),
        )
    if not 0 < len(name) <= 200 or not name.isprintable():
        raise ProblemError.of("bad-name", gettext_noop("A name has from 1 to 200 characters."))
    if Organisation.objects.filter(code__iexact=code).exclude(id=own.pk if own else 0).exists():
        raise ProblemError.of(
            "code-taken", gettext_noop("The code “%(taken)s” is already in use."), taken=code
        )


def _add_network(
    code: str, name: str, network: Organisation | None, parent: Organisation | None
) -> Organisation:
    """The network that was created unasked gives way to one with a name."""
    if parent:
        raise _misplaced()
    if network and network.name != DEFAULT_NETWORK["name"]:
        raise ProblemError.of(
            "second-network",
            gettext_noop("There is already a network, “%(name)s”, and there can be only one."),
            name=network.name,
        )
    check_code_and_name(code, name, network)
    network = network or Organisation(kind=Kind.NETWORK)
    network.code, network.name = code, name
    network.save()
    return network


def _misplaced() -> ProblemError:
    message = gettext_noop("A district goes under the network; a library, under either.")
    return ProblemError.of("bad-parent", message)

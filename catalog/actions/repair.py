from catalog.actions.permissions import OPERATOR, Actor, NotAllowed
from catalog.maintenance.verifying import mend_faults


def mend_catalogue(actor: Actor) -> None:
    if actor is not OPERATOR:
        raise NotAllowed
    mend_faults()

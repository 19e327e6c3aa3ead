from django.db import transaction

from catalog.actions.cancel_job import cancel_job
from catalog.actions.network_role import require_network_administrator
from catalog.actions.permissions import Actor
from catalog.models import Feed

_WHAT_IS_HARVESTED = ("url", "set_spec", "prefix")


@transaction.atomic
def save_feed(actor: Actor, feed: Feed) -> None:
    """Another address, set or prefix is another list, which is harvested from its start."""
    require_network_administrator(actor)
    stored = Feed.objects.select_for_update().filter(id=feed.pk or 0).first()
    if stored:
        moved = any(getattr(stored, name) != getattr(feed, name) for name in _WHAT_IS_HARVESTED)
        feed.job = stored.job
        feed.complete_until = None if moved else stored.complete_until
        feed.next_at = None if moved or stored.hours != feed.hours else stored.next_at
        if stored.job and (moved or not feed.enabled):
            cancel_job(actor, stored.job)
    feed.save()


def remove_feed(actor: Actor, feed: Feed) -> None:
    """The records that it brought stay."""
    require_network_administrator(actor)
    if feed.job:
        cancel_job(actor, feed.job)
    feed.delete()

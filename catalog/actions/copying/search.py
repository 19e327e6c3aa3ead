"""Asks the chosen servers at once, in threads of their own, so that no page waits for them.

These are not jobs: a cataloguer should not queue behind an import.
"""

import logging
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from functools import partial
from threading import Lock

from django.db import connection
from django.utils import timezone

from catalog.actions.permissions import Actor, require_role
from catalog.exchange.servers import ask, new_deadline
from catalog.models import CopyAnswer, CopySearch, CopyServer, Organisation
from catalog.models.people import Role
from catalog.protocols.criteria import Criteria
from catalog.protocols.deadline import Deadline

_AT_ONCE_A_SERVER = 8
_KEPT_FOR = timedelta(days=1)
# A pool a server, so that one that hangs cannot take the threads of the others.
_pools: dict[int, ThreadPoolExecutor] = {}
# However many servers answer together, a process opens one more database connection.
_storing = Lock()

logger = logging.getLogger(__name__)


def start_search(
    actor: Actor, library: Organisation, criteria: Criteria, server_ids: Collection[int]
) -> CopySearch:
    """Call it outside any transaction. The answers fill in as they arrive."""
    require_role(actor, library, Role.CATALOGUER)
    search = CopySearch.objects.create(library=library, criteria=dict(criteria))
    for server in CopyServer.objects.filter(id__in=server_ids, enabled=True):
        answer = search.answers.create(server=server)
        _in_background(server, partial(_ask, answer.pk, server, criteria, new_deadline()))
    return search


def forget_old_searches() -> None:
    CopySearch.objects.filter(started_at__lt=timezone.now() - _KEPT_FOR).delete()


def _in_background(server: CopyServer, work: Callable[[], None]) -> None:
    _pools.setdefault(server.pk, ThreadPoolExecutor(_AT_ONCE_A_SERVER)).submit(work)


def _ask(answer_id: int, server: CopyServer, criteria: Criteria, deadline: Deadline) -> None:
    try:
        answer = ask(server, criteria, deadline)
        with _storing:
            try:
                CopyAnswer.objects.filter(id=answer_id).update(
                    has_arrived=True,
                    total=answer.total,
                    found=[(each.leader, each.fields) for each in answer.records],
                    problems=[each.to_json() for each in answer.problems],
                )
            finally:
                if not connection.in_atomic_block:
                    connection.close()
    except Exception:
        logger.exception("The search of server %s failed.", server.pk)

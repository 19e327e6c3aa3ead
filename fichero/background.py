"""The loops that run beside the web workers."""

import logging
import time

from django.db import connection

from catalog.search import store
from catalog.search.follower import catch_up, last_change

_PAUSE = 0.25
_PAUSE_AFTER_FAILURE = 3
_ROUNDS_BETWEEN_FULL_CHECKS = 20

logger = logging.getLogger(__name__)


def follow_changes() -> None:
    """Index what this or any other process saves. It outlasts a database restart."""
    rounds = 0
    while True:
        try:
            state = store.read_state()
            is_level = state is not None and state.position == last_change()
            if not is_level or rounds % _ROUNDS_BETWEEN_FULL_CHECKS == 0:
                catch_up()
        except Exception:
            logger.exception("The index could not be brought up to date; trying again.")
            connection.close()
            time.sleep(_PAUSE_AFTER_FAILURE)
        rounds += 1
        time.sleep(_PAUSE)

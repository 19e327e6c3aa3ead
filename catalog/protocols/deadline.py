from time import monotonic

from catalog.protocols.failures import too_slow


class Deadline:
    """One limit for a whole conversation. A limit on each read would let a trickle go on."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._end = monotonic() + seconds

    def left(self) -> float:
        """Raises ProblemError when there is no time left."""
        left = self._end - monotonic()
        if left <= 0:
            raise too_slow(self.seconds)
        return left

"""The demo network that `fichero serve --demo` loads."""


def load_demo() -> None:
    """Create whatever is still missing of the demo network."""

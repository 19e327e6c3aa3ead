"""The public catalogue and its interfaces for other systems. It only reads."""

import catalog  # noqa: F401 (it makes this package's old module paths importable too)

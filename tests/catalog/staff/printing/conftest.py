from tests.support.printing import printer

__all__ = ["printer"]

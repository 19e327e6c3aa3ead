"""Search: the query tree, its parsers, and indexes that follow the change log."""

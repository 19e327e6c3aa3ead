"""The search index: its schema, its documents and the indexer that keeps it up to date."""

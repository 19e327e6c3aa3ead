"""CQL, the query language of SRU."""

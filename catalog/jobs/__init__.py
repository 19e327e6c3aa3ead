"""Background work: a queue in the database that any node takes from."""

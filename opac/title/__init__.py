"""A title's page: its description, its links and who holds it."""

"""Are these two descriptions the same edition? Nothing here knows the database."""

"""Changes to a record in its own format, for batches. No Django."""

"""Changes to many records: previewed, applied and undone, each safe to run again."""

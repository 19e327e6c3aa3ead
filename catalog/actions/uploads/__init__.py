"""The import wizard's steps: receive a file, preview it with the person's choices, and run it."""

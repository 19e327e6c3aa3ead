"""Titles shown in lists, and the reader's own list."""

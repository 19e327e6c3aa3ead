"""Imports: from an uploaded file to its undo, and what a later import changes."""

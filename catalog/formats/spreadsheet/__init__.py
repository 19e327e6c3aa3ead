"""Turns the rows of a library's spreadsheet into books and copies."""

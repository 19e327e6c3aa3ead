"""Turns a library's spreadsheet into books and copies, in stages that each have a module:

`regions` finds the tables, `columns` gives each column a role, `kinds` tells what each table is,
`rows` tells books from totals and titles, `lines` reads the values, and `books` joins the rows.
"""

"""How a change reaches the tables: revision, links, title and change log, in one transaction.

Nothing here checks permissions. Only `catalog.actions`, and the imports that it runs, use it.
"""

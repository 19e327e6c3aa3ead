"""The catalogue: records, their formats, storage, search and the staff screens."""

from catalog import old_names

old_names.install()

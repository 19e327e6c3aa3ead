"""The catalogue: records, their formats, storage, search and the staff screens."""

"""The facets, and how their values are counted."""

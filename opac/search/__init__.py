"""The results page: the reader's query, its facets and what is offered when it finds nothing."""

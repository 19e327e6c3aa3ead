"""Reads titles for readers: the pages, the API, SRU and the command line all come here."""

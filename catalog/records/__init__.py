"""Records and what is read from them. Nothing here knows a file layout or the database."""

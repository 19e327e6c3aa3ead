"""CDS/ISIS master files, ID text and field definition tables."""

"""Character encodings: telling which one a file has, and decoding it."""

"""Records out, in any format, as a stream of bytes."""

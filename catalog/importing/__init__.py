"""Reading a file into a library: one pass to survey it, and one to store it in batches."""

"""A serial's holdings: the statement, its numbering, its gaps and the receiving of issues."""

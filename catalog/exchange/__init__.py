"""Clients for other catalogues: Z39.50 and SRU to copy a record, OAI-PMH to harvest them all.

Whatever a peer does, a call ends by its deadline with a result or a ProblemError.
"""

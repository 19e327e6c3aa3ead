"""CQL, and clients for Z39.50, SRU and OAI-PMH.

Whatever a peer does, a call ends by its deadline with a result or a ProblemError.
"""

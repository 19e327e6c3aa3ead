"""What other systems use: the JSON API, OAI-PMH, SRU and feeds."""

"""An OAI-PMH 2.0 repository. Its items are the libraries' records."""

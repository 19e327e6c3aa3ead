"""Wiring: settings, root URLs, the `fichero` command and the embedded database."""

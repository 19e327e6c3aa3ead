"""The editor: one screen for every worksheet of every format."""

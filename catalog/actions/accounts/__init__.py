"""People, their roles and the one-time links that let them in.

Changes happen inside `changing_settings`, so that two administrators cannot remove each other.
"""

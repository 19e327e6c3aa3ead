"""People, their roles and the one-time links that let them in.

Changes happen inside `writing`, so that two administrators cannot remove each other at once.
"""

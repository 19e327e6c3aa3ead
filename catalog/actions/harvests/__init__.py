"""Harvesting: defining a feed, queueing its harvests and carrying them out."""

"""MARC's leader and fields, and its XML, JSON and text containers."""

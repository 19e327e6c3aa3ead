"""Cataloguing formats, one folder each: definition, worksheets, rules and crosswalk."""

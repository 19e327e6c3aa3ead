"""Authority control: merges headings and keeps their references."""

"""Which records are one title: people's decisions, and grouping everything again."""

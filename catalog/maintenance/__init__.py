"""Looking after the whole catalogue: backups, upgrades and checks of its consistency."""

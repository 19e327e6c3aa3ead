"""What leaves the catalogue as a file: exports and backups."""

"""The import wizard, the reports of imports, and exports."""

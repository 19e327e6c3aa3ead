"""Spreadsheets: inventories as schools keep them, in and out."""

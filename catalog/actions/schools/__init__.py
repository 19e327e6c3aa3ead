"""Districts and schools from a spreadsheet."""

"""What the editor needs from a format to show, fill in and check a worksheet."""

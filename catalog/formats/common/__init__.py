"""What several formats share to check their records and to convert them."""

"""Takes records from other catalogues: copies one, or harvests them all."""

"""How libraries contribute to the union catalogue, and to the national catalogue of serials."""

"""ISO 2709 files, as MARC systems, CDS/ISIS and IBERMARC tapes write them."""

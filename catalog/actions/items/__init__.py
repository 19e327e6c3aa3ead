"""What is done to a record's copies and to a serial's holdings."""

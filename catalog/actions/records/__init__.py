"""What is done to a record as a whole: publishing, the bin and earlier versions."""

"""Work on many files and records, in which a bad one fails alone."""

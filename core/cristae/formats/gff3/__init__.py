"""GFF3: its text, its terms, and whole records to and from it."""

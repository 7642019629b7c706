"""The open genome beside another, or beside itself."""

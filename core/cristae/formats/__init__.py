"""Reading and writing files, one module a format. Only these modules count from 1."""

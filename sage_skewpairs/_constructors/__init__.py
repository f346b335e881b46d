"""The functions of the catalog, one topic a file."""

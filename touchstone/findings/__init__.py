"""What can be wrong with a file, and the report in which each stage notes it."""

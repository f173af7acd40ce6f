"""The data types. Nothing here reads or writes a file."""

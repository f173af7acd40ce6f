"""Decode a file: from a source, through its encoding and a spreadsheet's cells, to plain text."""

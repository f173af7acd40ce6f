"""Turn chunks of text into typed records, by way of the grammar."""

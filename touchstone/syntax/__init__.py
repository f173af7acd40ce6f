"""From chunks of text, through the grammar, to typed records."""

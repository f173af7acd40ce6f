"""From a source of bytes to chunks of whole lines, and repairs to their text."""

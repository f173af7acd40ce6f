"""Turn records into a Network, by all the rules that look at more than one line."""

"""From records to a Network: everything that needs more than one line to decide."""

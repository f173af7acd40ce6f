"""From a Network to Touchstone text, JSON, CSV and NPZ."""

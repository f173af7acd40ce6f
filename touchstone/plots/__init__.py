"""The parts of a plot, for `plot` and the command of that name."""

"""The least changes that make a file conform, for `fix`."""

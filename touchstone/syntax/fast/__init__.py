"""The accelerator: rows converted in bulk. It must equal the grammar on every input."""

"""The accelerator converts rows in bulk. It must equal the grammar on every input."""

try:
    from .c_scanner import scan_rows as scan_rows
except ImportError:  # the pure package, or one that is imported from a zip file
    HAS_C_SCANNER = False
else:
    HAS_C_SCANNER = True

SCANNER_NAME = "C scanner" if HAS_C_SCANNER else "pure Python"

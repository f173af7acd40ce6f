"""The accelerator converts rows in bulk. It must equal the grammar on every input."""

from struct import pack

HAS_C_SCANNER, SCANNER_NAME = False, "pure Python, since the compiled scanner does not work here"
try:
    from .c_scanner import numbers_at as numbers_at
    from .c_scanner import scan as scan

    # A scanner that was built for another Python may import, and then fail or misread.
    if b"".join(scan("0.1 -2e-30 ! a\n#\n", 7)[0]) == pack("2d3q", 0.1, -2e-30, 7, 2, 0):
        HAS_C_SCANNER, SCANNER_NAME = True, "C scanner"
except ModuleNotFoundError:  # the pure package, or one that is imported from a zip file
    SCANNER_NAME = "pure Python"
except Exception:  # a broken scanner may raise anything
    pass

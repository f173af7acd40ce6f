"""Tell from the bytes which encoding a file has, or that it is some other kind of file.

Text in an unknown code page is read as Western, and written so that its bytes survive.
"""

import codecs
import re
from contextlib import suppress

HEAD_SIZE = 1024

_UNPACK = "unpack it and read the file inside"
EXPORT_HINT = "export the data as Touchstone text"
_NAME_A_MEMBER = "name a file inside it, with zipfile.Path or as ARCHIVE.zip/FILE in a command"
_SIGNATURES = {
    b"PK\x03\x04": ("a zip archive (or an Office document)", _NAME_A_MEMBER),
    b"PK\x05\x06": ("a zip archive", _UNPACK),
    b"\x1f\x8b": ("gzip-compressed", "give it a name that ends in .gz"),
    b"BZh": ("bzip2-compressed", "give it a name that ends in .bz2"),
    b"\xfd7zXZ": ("xz-compressed", "give it a name that ends in .xz"),
    b"\x28\xb5\x2f\xfd": ("zstd-compressed", _UNPACK),
    b"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    b"Rar!": ("a RAR archive", _UNPACK),
    b"%PDF": ("a PDF document", "look for the Touchstone file that goes with it"),
    b"\x89PNG": ("a PNG image", EXPORT_HINT),
    b"\xff\xd8\xff": ("a JPEG image", EXPORT_HINT),
    b"\x89HDF": ("binary HDF5 data", EXPORT_HINT),
    b"\xd0\xcf\x11\xe0": ("a binary Office document", "save it as plain text"),
    b"{\\rtf": ("rich text (RTF)", "save it as plain text"),
    b"version https://git-lfs": ("a Git LFS pointer", "run 'git lfs pull'"),
}

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}

_CONTROLS = bytes([*range(9), 11, 12, *range(14, 32), 127])

# A degree, micro, plus-minus, copyright or registered sign, or a dash: each has one code in all of
# Windows' one-byte pages. Two in a row may be a Chinese character, though.
_SIGNS = "\xb0\xb5\xb1\xa9\xae\u2013"
_UNSURE = f"[^\\x00-\\x7f\xa0{_SIGNS}]|[{_SIGNS}]{{2}}"


def is_plain(data: bytes) -> bool:
    """Return whether this is ASCII text that starts as only Touchstone does, with no padding."""
    start = data[:64].lstrip()[:1]
    if start not in (b"!", b"#", b"[") or not data.isascii() or b"\0" in data or b"\x1a" in data:
        return False
    head = data[:HEAD_SIZE]
    return len(head.translate(None, _CONTROLS)) == len(head)


def wide_encoding(head: bytes) -> str | None:
    """Name UTF-16 or UTF-32 by its mark, or UTF-16 by the zero half of each ASCII character."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    body = head.rstrip(b"\0\x1a\r\n")
    even, odd = body[0::2].count(0), body[1::2].count(0)
    if max(even, odd) > max(len(body) / 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def foreign_bytes(head: bytes) -> tuple[str, str] | None:
    """Return what the file is and what to do about it, if it starts with a known signature."""
    return next((kind for start, kind in _SIGNATURES.items() if head.startswith(start)), None)


def foreign_text(head: str) -> tuple[str, str] | None:
    """Return what decoded text is and what to do about it, if it is markup or no text at all."""
    start = head.lstrip("\ufeff\xef\xbb\xbf \t\r\n").lower()
    if start.startswith(("<!doctype", "<!--", "<html", "<head", "<body", "<?xml")):
        if start.startswith("<?xml") and "html" not in start:
            return "an XML document", EXPORT_HINT
        return "an HTML page", "download the raw file, not the page that shows or links to it"
    if start.startswith("<qucs dataset"):
        return "a Qucs dataset", "export its S-parameters from Qucs as Touchstone or CSV"
    data = head.encode("ascii", "replace")
    if len(data.translate(None, _CONTROLS)) == len(data):
        return None
    content = re.sub(rb"![^\r\n]*", b"", data.rstrip(b"\0\x1a\r\n ") or data.strip(b"\x1a"))
    controls = len(content) - len(content.translate(None, _CONTROLS))
    return ("binary data", EXPORT_HINT) if controls > max(2, len(content) / 25) else None


def decode_line(data: bytes) -> tuple[str, bool]:
    """Decode a line, and tell whether its characters are a guess."""
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8"), False
    mark = "\ufeff" if data.startswith(codecs.BOM_UTF8) else ""
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return mark + text, re.search(_UNSURE, text) is not None


def escape_guessed(text: str) -> str:
    """Replace characters that may be a wrong guess by escapes of the bytes they came from."""
    if not re.search(_UNSURE, text):
        return text
    for encoding in ("cp1252", "latin-1"):
        with suppress(UnicodeEncodeError):
            return text.encode(encoding).decode("ascii", "backslashreplace")
    return text  # this line was UTF-8

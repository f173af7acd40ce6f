"""Text in an unknown code page. It is read as Western, and written so that its bytes survive."""

import codecs
import re
from contextlib import suppress

# A degree, micro, plus-minus, copyright or registered sign, or a dash: each has one code in all of
# Windows' one-byte pages. Two in a row may be a Chinese character, though.
_SIGNS = "\xb0\xb5\xb1\xa9\xae\u2013"
_UNSURE = f"[^\\x00-\\x7f\xa0{_SIGNS}]|[{_SIGNS}]{{2}}"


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

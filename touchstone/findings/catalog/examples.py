"""The pieces that the catalog's examples and remedies share."""

OPTIONS = "# GHz S RI R 50\n"
ROW = "1 0.5 0.1\n"
TWO_PORT = "1 0.1 0 0.9 0 0.8 0 0.1 0\n"
FIX = "Run 'touchstone fix'."
SOURCE = "Export the file again, or ask its author for the whole of it."


def version_2(header: str = "", rows: str = ROW, ports: int = 1, without: str = "") -> str:
    order = "[Two-Port Data Order] 21_12\n" if ports == 2 else ""
    text = (
        f"[Version] 2.0\n{OPTIONS}[Number of Ports] {ports}\n{order}"
        f"[Number of Frequencies] 1\n{header}[Network Data]\n{rows}[End]\n"
    )
    return text.replace(without, "")

"""From the bytes of a text file to its lines."""

from charset_normalizer import from_bytes

from capelin_lib.io.reading.limits import check_extent

_WIDE = ["utf_16", "utf_16_le", "utf_16_be", "utf_32", "utf_32_le", "utf_32_be"]
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
}


def decode(data: bytes) -> list[str]:
    """Return the lines of a file in UTF-8, UTF-16, UTF-32 or Windows-1252.

    No other code page is guessed at. They all agree on digits and separators, and a table of
    numbers has too few letters to tell them apart.
    """
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise ValueError(f"it is {name}: save the table as .xlsx or CSV")
    # In UTF-16 every other byte of a number is zero.
    if data.count(0) > len(data) / 10:
        wide = from_bytes(data, cp_isolation=_WIDE, threshold=1.0).best()
        if wide is None:
            raise ValueError("it is neither text nor an .xlsx workbook")
        text = str(wide)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.removeprefix(b"\xef\xbb\xbf").decode("cp1252", errors="replace")
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    check_extent(text.count("\n"), 0)
    return text.split("\n")

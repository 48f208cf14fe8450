"""Read a user's file as text, in any Unicode encoding and within a limit on its size."""

import codecs
import re
import unicodedata
from pathlib import Path

from .values import InputError

_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(
    rb"""<\?xml[^>]{1,60}encoding=["'](iso-8859-(?:[1-9]|15)|windows-125[0-8])["']""", re.IGNORECASE
)


def read_text(path: Path, most_megabytes: int) -> str:
    return decode(read_bytes(path, most_megabytes), path.name, most_megabytes)


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    """Read at most one byte more than the limit, which is enough for `decode` to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(most_megabytes * 1_000_000 + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None


def decode(data: bytes, name: str, most_megabytes: int) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, with any line ends.

    A legacy code page is read if XML declares it, and never guessed.
    """
    if len(data) > most_megabytes * 1_000_000:
        raise InputError(f"{name} is too large: the limit is {most_megabytes} MB.")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError(
            f"{name}, line {line}: this is not {encoding.upper()} text. Save the file as UTF-8."
        ) from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file. Save it as plain text, in UTF-8.")
    text = text.replace("\ufeff", "").replace("\xa0", " ").removesuffix("\x1a")
    text = re.sub(r"\r{1,2}\n|\r", "\n", text)
    if text.isascii():
        return text
    # Normalise in short pieces: sorting one long run of combining accents would take minutes.
    return re.sub(
        r"[ -~]?[^\0-\x7f]{1,200}", lambda piece: unicodedata.normalize("NFC", piece[0]), text
    )


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:  # UTF-16 without a mark: half of an ASCII letter is zero
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    if declared := _DECLARED.match(data):
        try:
            data.decode()  # an editor may have saved it as UTF-8, and left the declaration
        except UnicodeDecodeError:
            return declared[1].decode().lower()
    return "utf-8"

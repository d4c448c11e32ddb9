"""From bytes to text, whichever way the file was saved."""

import codecs
import re
from typing import NamedTuple

from plrp_core.errors import InputError
from plrp_core.io.files import File
from plrp_core.language import english
from plrp_core.language.phrases import quoted

SAMPLE_BYTES = 4096
FORMATS = english("CSV, a workbook, GeoJSON, JSON, KML, XML, a GeoPackage or a zipped shapefile")

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"%PDF": english("a PDF document"),
    b"\x89PNG": english("a picture"),
    b"\xff\xd8\xff": english("a picture"),
    b"\x1f\x8b": english("a compressed archive; unpack it first"),
    b"\x00\x00\x27\x0a": english("one file of a shapefile; zip it with its .shx, .dbf and .prj"),
    b"SQLite format": english("a database; export it as CSV or GeoJSON"),
}
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_WESTERN_UTF8 = re.compile("[a-zA-Z][\xc0-\xff]|[\xc0-\xff][a-zA-Z]")
_STRAY_RUN = re.compile("[\udc80-\udcff]{3}")
# Western words have their accents one or two at a time. Another script comes out as long runs of
# them, and an old DOS or Mac code page as punctuation in the middle of a word.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f\xa0]{4}|[a-z][\u201aƒ„†‡\u02c6‰¡¢£¤¥ŽŸ][a-z]|\ufffd")


class Decoded(NamedTuple):
    text: str
    notes: tuple[str, ...] = ()


def decode(file: File, encoding: str | None = None) -> Decoded:
    """The file's text. `encoding` serves a file that is not marked as Unicode, nor valid UTF-8."""
    for signature, kind in _OTHER_FORMATS.items():
        if file.content.startswith(signature):
            raise InputError(
                "{name} cannot be read as a table: it is {kind}.", name=file.name, kind=kind
            )
    wide = _wide_encoding(file.content)
    opening = opening_text(file.content)
    if len(_CONTROLS.findall(opening)) > 2 + len(opening) / 50:
        raise InputError("{name} is not text. Give {formats}.", name=file.name, formats=FORMATS)
    if wide:
        return Decoded(_decode_as(file, wide))
    try:
        return Decoded(file.content.decode("utf-8").lstrip("\ufeff"))
    except UnicodeDecodeError:
        declared = _DECLARED.match(file.content)
    if encoding is None and declared and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    return Decoded(_decode_as(file, encoding)) if encoding else _decode_western(file)


def opening_text(content: bytes) -> str:
    """The start of a file, well enough to tell its format."""
    encoding = _wide_encoding(content) or "utf-8-sig"
    return content[:SAMPLE_BYTES].decode(encoding, errors="replace")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:SAMPLE_BYTES]
    for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return encoding
    return None


def _decode_as(file: File, encoding: str) -> str:
    try:
        return file.content.decode(encoding).lstrip("\ufeff")
    except LookupError:
        raise InputError(
            "{name}: there is no text encoding {encoding}.",
            name=file.name,
            encoding=quoted(encoding),
        ) from None
    except UnicodeError as error:
        raise InputError(
            "{name} is damaged, or is not in {encoding}: {error}.",
            name=file.name,
            encoding=encoding,
            error=error,
        ) from error


def _decode_western(file: File) -> Decoded:
    """Windows-1252, alone or as stray letters in a UTF-8 file."""
    content = file.content.removeprefix(codecs.BOM_UTF8)
    text = content.decode("utf-8", errors="surrogateescape")
    if _WESTERN_UTF8.search(text) and not _STRAY_RUN.search(text):
        western = bytes(range(128, 256)).decode("cp1252", errors="replace")
        mended = text.translate(dict(enumerate(western, start=0xDC80)))
        return Decoded(mended, ("It is UTF-8 with stray letters, read as Windows-1252.",))
    text = content.decode("cp1252", errors="replace")
    if odd := _NOT_WESTERN.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        raise InputError(
            "{name}, line {line}: the text is in neither UTF-8 nor Windows-1252. Save the file "
            "as UTF-8, or name its encoding, as in --encoding {content}.",
            name=file.name,
            line=line,
            content=_likely_encoding(content),
        )
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    shown = f", as in {quoted(example[0])}" if example else ""
    return Decoded(text, (f"It is not UTF-8, so it is read as Windows-1252{shown}.",))


def _likely_encoding(content: bytes) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(content[:1_000_000]).best()
    return best.encoding if best else "cp850"

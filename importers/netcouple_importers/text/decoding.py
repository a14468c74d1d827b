"""Bytes to text: the one place that knows about encodings and line ends."""

import codecs
import re

from netcouple_importers import limits
from netcouple_importers.text.source import Source
from netcouple_importers.wording import shown

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]+)")
# Bytes that are not UTF-8 arrive as surrogates. Windows-1252 leaves five of Latin-1 undefined.
_STRAY = re.compile("[\udc80-\udcff]+")
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_WESTERN_SIGNS = "\xa0\u2013\u2014\u2018\u2019“”«»…€°©®·§àéÀ"
_HTML = re.compile(
    r"\s*+(<\?xml[^>]*+>\s*+)?(<!--.*?-->\s*+)?"
    r"<(!doctype\s+html|html|head|body|title|h1|meta|center)[\s>]",
    re.I | re.S,
)
_SERVER_ERROR = re.compile(
    r"\s*(<\?xml[^>]*>\s*<Error>.*|(http\S* |error )?([45]\d\d\W+)?(not found|forbidden|"
    r"unauthorized|access denied|bad gateway|too many requests|service unavailable|"
    r"internal server error)\W*)",
    re.I | re.S,
)


def decode(source: Source, encoding: str | None = None, *, lenient: bool = False) -> str:
    """The file's text, with '\\n' between lines.

    A code page is only guessed when the text reads as Western European. `lenient` guesses so in
    any case, and is for files whose ids are AS numbers, where a wrong guess spoils only a name.
    """
    if source.is_workbook:
        raise source.error("is an xlsx workbook, not text")
    text = _characters(source, encoding, lenient)
    source.data = b""
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    # Files that were joined carry byte-order marks in the middle.
    text = text.replace("\ufeff", "").replace("\u200b", "")
    if "```" in text:  # copied from a README with its fence
        text = re.sub(r"(?m)^```\w*$", "", text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise source.error("has a NUL byte, so it is binary or damaged, not text", line)
    if not text or text.isspace():
        raise source.error("the file is empty")
    if _HTML.match(text[:4096]):
        title = re.search(r"<title>([^<]+)", text[:4096], re.I)
        about = f" ({shown(title[1].strip())})" if title else ""
        raise source.error(f"is an HTML page{about}, not data; the download probably failed")
    if len(text) < 1000 and _SERVER_ERROR.fullmatch(text):
        raise source.error("is a server's error message, not data; the download failed")
    return text


def split_lines(source: Source, text: str) -> list[str]:
    """The lines of `text`, which came from `source`, if they are within the limits."""
    if text.count("\n") > limits.LINES:
        raise source.too_large(limits.LINES, "lines")
    lines = text.split("\n")
    longest = max(lines, key=len)
    if len(longest) > limits.LINE_LENGTH:
        raise source.too_large(limits.LINE_LENGTH, "characters a line", lines.index(longest) + 1)
    return lines


def _characters(source: Source, encoding: str | None, lenient: bool) -> str:
    data = source.data
    encoding = encoding or _wide_encoding(data)
    if encoding:
        return _decode_as(source, encoding)
    if b"\0" in data:
        return data.decode("latin-1")  # refused by the caller, with its line
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        first_line = data.count(b"\n", 0, error.start) + 1
    declared = _DECLARED.match(data[:200])
    if declared and not declared[1].lower().startswith(b"utf"):
        return _decode_as(source, declared[1].decode())
    text = data.decode(errors="surrogateescape")
    for stray in () if lenient else _STRAY.finditer(text):
        if not _reads_as_western(stray):
            raise source.error(
                "is not UTF-8, and its code page cannot be told for sure; save it as UTF-8, or "
                f"import it with --encoding{_likely_encoding(data)}",
                text.count("\n", 0, stray.start()) + 1,
            )
    source.note("is not UTF-8; read as Latin-1, so other scripts would be garbled", first_line)
    return text.translate(_WESTERN)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the NUL beside each ASCII character.
    even, odd = data[:400:2], data[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 10:
            return encoding
    return None


def _decode_as(source: Source, encoding: str) -> str:
    try:
        return source.data.decode(encoding)
    except UnicodeDecodeError as error:
        line = source.data.count(b"\n", 0, error.start) + 1
        raise source.error(f"is not valid {encoding} ({error.reason})", line) from None
    except (LookupError, UnicodeError):
        raise source.error(f"unknown encoding {shown(encoding)}") from None


def _reads_as_western(stray: re.Match[str]) -> bool:
    """Western text has an accent or two inside a Latin word; other scripts fill whole words."""
    if stray.end() - stray.start() > 3:
        return False
    signs = stray[0].translate(_WESTERN)
    around = stray.string[max(stray.start() - 1, 0) : stray.end() + 1]
    if len(signs) == 1 and signs in _WESTERN_SIGNS:
        return True
    in_word = any(sign.isascii() and sign.isalpha() for sign in around)
    return in_word and all(
        (sign.isalpha() and sign not in "ƒ\u02c6") or sign in _WESTERN_SIGNS for sign in signs
    )


def _likely_encoding(data: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = [line for line in data[: 2**20].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])
    # On a few words the detector is no better than chance.
    guess = from_bytes(sample).best() if len(sample) > 200 else None
    return f" (perhaps {guess.encoding})" if guess else " (such as cp949, cp932, gbk or cp1251)"

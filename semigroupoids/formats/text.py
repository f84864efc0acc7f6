"""A file as UTF-8 text with plain line ends, whatever its compression and encoding, read a part at a time."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any, BinaryIO

from fastpath.errors import InputError

CHUNK = 1 << 20
LOOKAHEAD = 1 << 12

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
FOREIGN = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or a document: save the sheet as CSV",
    b"%PDF-": "a PDF file: paste the table into a text file",
    b"{\\rtf": "a rich text file: save it as plain text",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard: pipe it through zstdcat",
    b"SQLite format 3\0": "a catalogue, which is read only from a plain file, and with no other format named",
}
SPACES = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
BREAKS = re.compile("[\x85\u2028\u2029]")
INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """A byte that is not UTF-8 is of a code page. Which one can change a name, but never a structure."""
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("semigroupoids.windows", _as_windows)


def plain(text: str) -> str:
    """The text with ordinary spaces and line ends, and nothing invisible."""
    return INVISIBLE.sub("", BREAKS.sub("\n", SPACES.sub(" ", text)))


class _Resumed(io.RawIOBase):
    """A stream again, after some of it has been taken."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        count = min(len(buffer), len(self._rest))
        buffer[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


def _peeked(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    while len(head) < 16 and (chunk := next(chunks, b"")):
        head += chunk
    return head, chain([head] if head else [], chunks)


def _unpacked(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head, chunks = _peeked(chunks)
    opener: Callable[[Any], Any]
    faults: tuple[type[Exception], ...]
    if head.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        opener, faults = gzip.open, (gzip.BadGzipFile, zlib.error)
    elif head.startswith(b"\xfd7zXZ\0"):
        import lzma

        opener, faults = lzma.open, (lzma.LZMAError,)
    elif re.match(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", head):
        import bz2

        opener, faults = bz2.open, (OSError,)
    else:
        yield from chunks
        return
    try:
        with opener(_Resumed(chunks)) as stream:
            while chunk := stream.read(CHUNK):
                yield chunk
    except EOFError:
        raise InputError("the compressed file is truncated") from None
    except faults as error:
        raise InputError(f"the compressed file is damaged ({error})") from None


def _encoding(head: bytes) -> str:
    for mark, name in MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[:64:2], head[1:64:2]
    for low, high, name in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if 2 * high.count(0) > len(high) and 4 * low.count(0) < len(low):
            return name
    if declared := re.match(rb"""<\?xml[^>]{0,40}encoding=["']((?:iso-8859|windows|koi8)-\w+)""", head, re.I):
        try:
            return codecs.lookup(declared[1].decode()).name
        except LookupError:
            pass
    return "utf-8"


def _decoded(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head, chunks = _peeked(chunks)
    for magic, what in FOREIGN.items():
        if head.startswith(magic):
            raise InputError(f"this is {what}")
    encoding = _encoding(head)
    is_wide = encoding.startswith(("utf-16", "utf-32"))
    decoder = codecs.getincrementaldecoder(encoding)("strict" if is_wide else "semigroupoids.windows")
    after_return = False
    for raw in chain(chunks, [b""]):
        chunk = raw
        if is_wide or not raw.isascii() or decoder.getstate()[0]:
            try:
                chunk = plain(decoder.decode(raw, final=not raw)).encode()
            except UnicodeError:
                raise InputError(
                    f"this is not text: it starts as {encoding}, but does not go on so"
                ) from None
        if b"\0" in chunk:
            raise InputError("this is not text: it holds a NUL byte")
        if chunk:
            chunk, after_return = chunk[after_return and chunk[0] == 10 :], chunk.endswith(b"\r")
        for old, new in ((b"\r\n", b"\n"), (b"\r", b"\n"), (b"\f", b"\n"), (b"\x1a", b"")):
            if old[0] in chunk:
                chunk = chunk.replace(old, new)
        yield chunk


class Text:
    """A window `data` on the text, which ends at the end of a line, and the position `at` in it."""

    def __init__(self, stream: BinaryIO | io.TextIOBase, name: str) -> None:
        self.name, self.data, self.at = name, b"", 0
        self._chunks = _decoded(_unpacked(_chunks_of(stream)))
        self._partial = b""
        self._dropped, self._counted, self._line = 0, 0, 1
        self._joins = self._ended = False

    def more(self) -> bool:
        """Drops what is before `at` and reads on, at least doubling the rest. False at the end."""
        if self._ended:
            return False
        self._line, self._dropped = self.line, self.offset
        parts, wanted = [self.data[self.at :], self._partial], len(self.data) - self.at
        kept, self._partial, self.at, self._counted = wanted, b"", 0, 0
        try:
            for chunk in self._chunks:
                end = chunk.rfind(b"\n") + 1
                wanted -= len(chunk)
                if end and wanted <= 0 and not (self._joins and (end < 2 or chunk[end - 2] == ord("\\"))):
                    parts.append(chunk[:end])
                    self._partial = chunk[end:]
                    break
                parts.append(chunk)
            else:
                self._ended = True
        except InputError as error:
            lines = sum(part.count(b"\n") for part in parts)
            place = (
                f"{self.name}, after line {self._line + lines - 1}" if self._line + lines > 1 else self.name
            )
            raise InputError(f"{place}: {error}") from None
        self.data = b"".join(parts)
        if self._joins:
            self.data = self.data.replace(b"\\\n", b"")
        return len(self.data) > kept

    def join_continued_lines(self) -> None:
        """From here on, a backslash at the end of a line joins it to the next, as in GAP's output."""
        self._joins = True
        if self.data.endswith(b"\\\n"):
            self.more()
        self.data = self.data[: self.at] + self.data[self.at :].replace(b"\\\n", b"")

    @property
    def offset(self) -> int:
        """The position in the whole text."""
        return self._dropped + self.at

    @property
    def line(self) -> int:
        low, high = sorted((self._counted, self.at))
        self._line += self.data.count(b"\n", low, high) * (1 if self.at == high else -1)
        self._counted = self.at
        return self._line

    def between(self, start: int, end: int) -> bytes | None:
        """The text between two offsets, if the window still has it."""
        return self.data[start - self._dropped : end - self._dropped] if start >= self._dropped else None

    def back_to(self, offset: int) -> None:
        """Returns to an offset that the window still has."""
        assert offset >= self._dropped
        self.at = offset - self._dropped

    def take(self, pattern: re.Pattern[bytes]) -> re.Match[bytes] | None:
        """Matches here and moves past the match, which may span a few lines."""
        while True:
            match = pattern.match(self.data, self.at)
            if (
                match.end() < len(self.data) if match else len(self.data) - self.at >= LOOKAHEAD
            ) or self._ended:
                if match:
                    self.at = match.end()
                return match
            self.more()

    def skip(self, gap: re.Pattern[bytes]) -> bytes:
        """Moves past spaces and comments, and gives the next byte: none at the end."""
        while True:
            if match := gap.match(self.data, self.at):
                self.at = match.end()
            if self.at < len(self.data) or not self.more():
                return self.data[self.at : self.at + 1]

    def next_line(self) -> bytes | None:
        if self.at == len(self.data) and not self.more():
            return None
        start = self.at
        self.at = self.data.find(b"\n", start) + 1 or len(self.data)
        return self.data[start : self.at].removesuffix(b"\n")

    def rest(self) -> bytes:
        """All that is left, without moving."""
        while self.more():
            pass
        return self.data[self.at :]

    def found(self) -> str:
        """What comes next, for a message."""
        ahead = self.data[self.at : self.at + 80].split(None, 1)
        return shown(ahead[0].decode(errors="ignore")) if ahead else "the end of the file, which is truncated"

    def error(self, message: str, line: int | None = None, kind: type[InputError] = InputError) -> InputError:
        if line is None:
            line = self.line - (self._ended and self.at == len(self.data) and self.data.endswith(b"\n"))
        return kind(f"{self.name}, line {line}: {message}")

    @contextmanager
    def blaming(self, line: int) -> Iterator[None]:
        """Gives a place to the errors of code that knows nothing of files."""
        try:
            yield
        except InputError as error:
            if not str(error).startswith(f"{self.name}, "):
                error.args = (f"{self.name}, line {line}: {error}",)
            raise


def _chunks_of(stream: Any) -> Iterator[bytes]:
    read = getattr(stream, "read1", stream.read)
    while chunk := read(CHUNK):
        yield chunk.encode(errors="replace") if isinstance(chunk, str) else chunk


def shown(word: str) -> str:
    """A user's text, quoted and short enough for a message."""
    return repr(word if len(word) <= 30 else word[:27] + "...")

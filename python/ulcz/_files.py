"""ulcz.open: Python's file interface around the native Encoder and Decoder."""

from __future__ import annotations

import builtins
import io
import os
from collections.abc import Callable
from typing import IO, TYPE_CHECKING, Any, Literal, overload

from ._ulcz import Decoder, Encoder, Error

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, StrOrBytesPath, WriteableBuffer
    from typing_extensions import Unpack

    from ._ulcz import _FileOptions

# Each call of the native code starts a thread, so it is given this much at a time.
_PIECE_BYTES = 1 << 20


class _Reader(io.RawIOBase):
    def __init__(self, decoder: Decoder, file: IO[bytes], release: Callable[[], None]) -> None:
        self._decoder, self._file, self._release = decoder, file, release
        self._origin = file.tell() if hasattr(file, "seekable") and file.seekable() else None
        self._position = 0
        self._has_started = False

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._origin is not None

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: WriteableBuffer) -> int:
        room = memoryview(buffer).cast("B")
        piece = self._next(len(room))
        room[: len(piece)] = piece
        return len(piece)

    def readall(self) -> bytes:
        return b"".join(iter(self._next, b""))

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        """Read up to a position, from the start again if it lies behind."""
        while whence == os.SEEK_END and self._next():
            pass
        target = offset if whence == os.SEEK_SET else self._position + offset
        if target < self._position and self._origin is not None:
            self._file.seek(self._origin)
            self._position, self._has_started = 0, False
        while self._position < target and self._next(target - self._position):
            pass
        return self._position

    def close(self) -> None:
        self._release()
        super().close()

    def _next(self, size: int = _PIECE_BYTES) -> bytes:
        if not self._has_started:
            self._has_started = True
            self._decoder.start(self._file)
        piece = self._decoder.read(min(size, _PIECE_BYTES))
        self._position += len(piece)
        return piece


class _Writer(io.BufferedIOBase):
    def __init__(self, encoder: Encoder, file: IO[bytes], release: Callable[[], None]) -> None:
        self._encoder, self._file, self._release = encoder, file, release
        self._held = bytearray()
        self._position = 0
        self._has_failed = False

    def writable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def write(self, data: ReadableBuffer) -> int:
        if self.closed or self._has_failed:
            raise Error("the file is closed, or an earlier write failed")
        view = memoryview(data)
        flat = view.cast("B") if view.c_contiguous and view.nbytes else view.tobytes()
        # If this is cut short, part of the data is lost, and the file must never look complete.
        self._has_failed = True
        for start in range(0, len(flat), _PIECE_BYTES):
            self._held += flat[start : start + _PIECE_BYTES]
            if len(self._held) >= _PIECE_BYTES:
                self._file.write(self._encoder.write(self._held))
                self._held.clear()
        self._has_failed = False
        self._position += len(flat)
        return len(flat)

    def close(self) -> None:
        try:
            if not self.closed and not self._has_failed:
                self._file.write(self._encoder.write(self._held) + self._encoder.finish())
        finally:
            super().close()
            self._release()


@overload
def open(
    file: StrOrBytesPath | IO[bytes],
    mode: Literal["r", "rb", "w", "wb", "a", "ab", "x", "xb"] = "rb",
    **options: Unpack[_FileOptions],
) -> io.BufferedIOBase: ...
@overload
def open(
    file: StrOrBytesPath | IO[bytes],
    mode: Literal["rt", "wt", "at", "xt"],
    *,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[_FileOptions],
) -> io.TextIOWrapper: ...
def open(
    file: StrOrBytesPath | IO[bytes],
    mode: str = "rb",
    *,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Any,
) -> io.BufferedIOBase | io.TextIOWrapper:
    """Open a compressed file, as gzip.open does.

    file is a path, or a binary file, which is left open. mode is "r", "w", "a" or "x", and then "b"
    for bytes, which is the default, or "t" for text. Reading takes the keywords of decompress, and
    writing those of compress. What is written is complete only once the file is closed.
    """
    access, kind = mode[:1], mode[1:]
    if access not in ("r", "w", "a", "x") or kind not in ("", "b", "t"):
        raise Error(f"bad mode {mode!r}; use r, w, a or x, and then b or t")
    if kind != "t" and (encoding, errors, newline) != (None, None, None):
        raise Error("encoding, errors and newline are only for text; add t to the mode")
    # The options are checked before a file is emptied.
    coder = Decoder(**options) if access == "r" else Encoder(**options)
    io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)

    is_path = isinstance(file, (str, bytes, os.PathLike))
    inner: IO[bytes] = builtins.open(file, access + "b") if isinstance(file, (str, bytes, os.PathLike)) else file
    release = inner.close if is_path else lambda: None
    binary: Any
    if isinstance(coder, Decoder):
        binary = io.BufferedReader(_Reader(coder, inner, release), _PIECE_BYTES)
    else:
        binary = _Writer(coder, inner, release)
    return io.TextIOWrapper(binary, encoding, errors, newline) if kind == "t" else binary

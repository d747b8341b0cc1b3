"""Whole messages over the standard streams. The other end is channel.go."""

from __future__ import annotations

import io
import os
import struct
from typing import Callable

PART, LAST, STDERR = range(3)

# The most that one write to a pipe carries without being split by another writer's.
ATOMIC = os.fpathconf(1, "PC_PIPE_BUF") if hasattr(os, "fpathconf") else 4096


class Channel:
    """Messages share standard output with all that is printed, which keeps the
    two in order. They travel in packets that start with a mark."""

    def __init__(self, mark: bytes) -> None:
        self.mark = mark
        self.room = ATOMIC - len(mark) - 3
        self.requests = os.fdopen(os.dup(0), "rb")
        self.replies = os.dup(1)
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)

    def receive(self) -> bytes:
        """Gives nothing when jsctl has no more to say."""
        return self.requests.read(int.from_bytes(self.requests.read(8), "little"))

    def send(self, data: bytes, kind: int = LAST) -> None:
        for start in range(0, len(data), self.room):
            part = data[start : start + self.room]
            unfinished = kind == LAST and start + self.room < len(data)
            os.write(self.replies, self.mark + struct.pack("<BH", PART if unfinished else kind, len(part)) + part)


class ErrorStream(io.RawIOBase):
    """Standard error, kept in order with standard output."""

    def __init__(self, channel: Channel) -> None:
        self.channel = channel

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 2

    def write(self, data: bytes) -> int:
        self.channel.send(bytes(data), STDERR)
        return len(data)


class InputStream(io.TextIOBase):
    """Standard input, which is jsctl's to read."""

    def __init__(self, read_line: Callable[[], str]) -> None:
        self.read_line = read_line

    def readable(self) -> bool:
        return True

    def readline(self, size: int = -1) -> str:
        return self.read_line()

    def read(self, size: int | None = -1) -> str:
        return "".join(self)

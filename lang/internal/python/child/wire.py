"""Values as bytes. wire.go describes the format."""

from __future__ import annotations

import struct
from operator import is_
from typing import Any, Callable, Collection, Sequence, Tuple

INT, FLOAT, SIZE = struct.Struct("<q"), struct.Struct("<d"), struct.Struct("<I")
CONSTANTS = {b"N": None, b"T": True, b"F": False}
SEQUENCES = {tuple: b"(", list: b"[", set: b"S", frozenset: b"Z"}
MUTABLE = (list, dict, set)

# What is not plain data travels as the name of a form and the parts that it is made from.
Form = Tuple[str, Sequence[Any]]


class Writer:
    def __init__(self, form_of: Callable[[Any], Form], known: Sequence[Any] = ()) -> None:
        """A reply knows the containers of its request, and refers to them."""
        self.out = bytearray()
        self.form_of = form_of
        self.containers = list(known)  # held, so that their ids stay theirs
        self.numbers = {id(container): n for n, container in enumerate(known)}

    def value(self, v: Any) -> None:
        kind = type(v)
        if kind is str:
            self.text(b"s", v.encode("utf-8", "surrogatepass"))
        elif kind is int and v.bit_length() < 64:
            self.out += b"i" + INT.pack(v)
        elif kind is float:
            self.out += b"f" + FLOAT.pack(v)
        elif v is None or kind is bool:
            self.out += b"N" if v is None else b"T" if v else b"F"
        elif kind is bytes:
            self.text(b"b", v)
        elif kind in MUTABLE:
            self.container(v)
        elif kind in SEQUENCES:
            self.items(SEQUENCES[kind], v)
        else:
            name, parts = self.form_of(v)
            self.items(b"x", (name, *parts))

    def text(self, tag: bytes, data: bytes) -> None:
        self.out += tag + SIZE.pack(len(data))
        self.out += data

    def items(self, tag: bytes, items: Collection[Any]) -> None:
        self.out += tag + SIZE.pack(len(items))
        for item in items:
            self.value(item)

    def container(self, v: Any) -> None:
        if id(v) in self.numbers:
            self.out += b"@" + SIZE.pack(self.numbers[id(v)])
            return
        self.numbers[id(v)] = len(self.containers)
        self.containers.append(v)
        if type(v) is dict:
            self.items(b"{", [part for pair in v.items() for part in pair])
        elif type(v) is list and v and type(v[0]) is float and set(map(type, v)) == {float}:
            self.out += b"v" + struct.pack(f"<I{len(v)}d", len(v), *v)
        else:
            self.items(SEQUENCES[type(v)], v)


class Reader:
    def __init__(self, data: bytes, start: int, make: Callable[..., Any]) -> None:
        self.data, self.at, self.make = data, start, make
        self.containers: list[Any] = []

    def value(self) -> Any:
        data, at = self.data, self.at + 1
        tag = data[at - 1 : at]
        if tag == b"i" or tag == b"f":
            self.at = at + 8
            return (INT if tag == b"i" else FLOAT).unpack_from(data, at)[0]
        if tag in CONSTANTS:
            self.at = at
            return CONSTANTS[tag]
        size = SIZE.unpack_from(data, at)[0]
        self.at = at = at + 4
        if tag == b"s" or tag == b"b":
            self.at += size
            return decode(data[at : self.at]) if tag == b"s" else data[at : self.at]
        if tag == b"@":
            return self.containers[size]
        if tag in b"[{Sv":
            return self.container(tag, size)
        items = [self.value() for _ in range(size)]
        return tuple(items) if tag == b"(" else frozenset(items) if tag == b"Z" else self.make(*items)

    def container(self, tag: bytes, size: int) -> Any:
        made: Any = {} if tag == b"{" else set() if tag == b"S" else []
        self.containers.append(made)  # first, since it may hold itself
        if tag == b"v":
            made += struct.unpack_from(f"<{size}d", self.data, self.at)
            self.at += 8 * size
            return made
        items = [self.value() for _ in range(size)]
        refill(made, zip(items[::2], items[1::2]) if tag == b"{" else items)
        return made


def decode(data: bytes) -> str:
    try:
        return data.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        return data.decode("utf-8", "surrogateescape")


def refill(container: Any, content: Any) -> None:
    container.clear()
    (container.extend if type(container) is list else container.update)(content)


class Watched:
    """A copy of a Jac list, dictionary or set, with what it held when it came."""

    def __init__(self, container: Any) -> None:
        self.container, self.before = container, container.copy()

    def changed(self) -> bool:
        now, before = self.container, self.before
        if type(now) is set:
            return now != before
        if len(now) != len(before) or not all(map(is_, now, before)):
            return True
        return type(now) is dict and not all(map(is_, now.values(), before.values()))

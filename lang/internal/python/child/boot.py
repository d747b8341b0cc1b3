"""The program on Python's command line. It reads the other files from standard
input, so that nothing is written to disk, and imports them as the package _jsctl."""

from __future__ import annotations

import sys

# "-c" puts the working folder first, where a file could hide a module that we need.
sys.path[:] = [folder for folder in sys.path if folder]
if sys.version_info < (3, 8):
    sys.exit("jsctl needs Python 3.8 or later")

from importlib.machinery import ModuleSpec
from types import ModuleType


class Embedded:
    """Finds and loads the files that jsctl sent."""

    def __init__(self) -> None:
        self.sources = {"_jsctl": b""}
        for heading in iter(sys.stdin.buffer.readline, b"\n"):
            name, size = heading.decode().split()
            self.sources["_jsctl." + name] = sys.stdin.buffer.read(int(size))

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=name == "_jsctl") if name in self.sources else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        exec(compile(self.sources[name], f"<{name}>", "exec"), vars(module))


sys.meta_path.insert(0, Embedded())

from _jsctl.operations import main

main(bytes.fromhex(sys.argv.pop()))

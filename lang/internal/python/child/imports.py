"""Finding modules for Jac programs, and running their ::py:: blocks."""

from __future__ import annotations

import builtins
import importlib
import os
import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any, Sequence

if TYPE_CHECKING:
    from .link import Run


def modified(path: str) -> int | None:
    try:
        return os.stat(path).st_mtime_ns
    except OSError:
        return None


class OwnModules:
    """The modules that lie beside a program. Python outlasts the program, so they
    are forgotten when one is edited, or when a program from another folder runs."""

    def __init__(self) -> None:
        self.folders: list[str] = []
        self.loaded: dict[str, tuple[str, int | None]] = {}
        self.seen = 0  # how many modules there were at the last look

    def begin(self, home: str) -> None:
        self.note()
        if home not in self.folders[:1] or any(modified(path) != time for path, time in self.loaded.values()):
            for name in self.loaded:
                sys.modules.pop(name, None)
            sys.path[:] = [folder for folder in sys.path if folder not in self.folders]
            self.folders, self.loaded, self.seen = [], {}, 0
        importlib.invalidate_caches()
        self.search([home])

    def search(self, folders: Sequence[str]) -> None:
        for folder in map(os.path.abspath, folders):
            if folder not in self.folders:
                self.folders.append(folder)
                sys.path.insert(0, folder)

    def note(self) -> None:
        """Records the modules that were found in the folders, and not in an environment that lies below one."""
        if len(sys.modules) == self.seen:
            return
        self.seen = len(sys.modules)
        for name, module in list(sys.modules.items()):
            path = vars(module).get("__file__") if type(module) is ModuleType and name not in self.loaded else None
            if path and path.endswith(".py") and path.startswith(self.places(name)):
                self.loaded[name] = path, modified(path)

    def places(self, name: str) -> tuple[str, ...]:
        top = name.partition(".")[0]
        return tuple(folder + os.sep + top + end for folder in self.folders for end in (".py", os.sep))


own = OwnModules()


def import_module(run: Run, name: str, folders: Sequence[str]) -> ModuleType:
    own.search(folders)
    return importlib.import_module(name)


def folder_module(run: Run, folder: str) -> ModuleType:
    """Stands for the "." of "import from . { helper }"."""

    def find(name: str) -> ModuleType:
        if name.startswith("__"):
            raise AttributeError(name)
        return import_module(run, name, [folder])

    module = ModuleType(".")
    module.__getattr__ = find
    return module


def public_names(run: Run, module: ModuleType) -> dict[str, Any]:
    names = getattr(module, "__all__", None) or [name for name in vars(module) if not name.startswith("_")]
    return {name: getattr(module, name) for name in names if hasattr(module, name)}


class JacGlobals(dict):
    """Python's built-in names, and behind them the globals of a Jac module."""

    def __init__(self, module: Any) -> None:
        super().__init__(vars(builtins))
        self.module = module

    def __missing__(self, name: str) -> Any:
        try:
            return getattr(self.module, name)
        except AttributeError:
            raise KeyError(name) from None


def run_block(run: Run, code: str, file: str, line: int, module: Any, folders: Sequence[str]) -> dict[str, Any]:
    """Runs a block, and gives the names that it bound. The blocks of one file share their globals."""
    from textwrap import dedent

    own.search(folders)
    names = run.blocks.setdefault(file, {"__name__": "__main__", "__file__": file, "__builtins__": JacGlobals(module)})
    before = dict(names)
    exec(compile("\n" * (line - 1) + dedent(code), file, "exec", dont_inherit=True), names)
    return {name: v for name, v in names.items() if name not in before or before[name] is not v}

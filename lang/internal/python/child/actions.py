"""Actions for classic Jac: the functions that a file or a module marks with @jaseci_action."""

from __future__ import annotations

import importlib
import importlib.util
import inspect
import logging
import os
import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any, Callable, Sequence, Tuple

from . import operations

if TYPE_CHECKING:
    from .link import Run

Action = Callable[..., Any]
# A file's path or "", a module's name, the arguments of setup, and a number that is new at each "actions load".
Source = Tuple[str, str, dict, int]

marked: dict[str, Action] = {}  # by the import that is under way
loaded: dict[tuple[str, str], tuple[int, dict[str, Action]]] = {}
defining: set[str] = set()  # the modules that have marked an action


def jaseci_action(act_group: Sequence[str] | None = None, aliases: Sequence[str] = (), allow_remote: bool = False) -> Any:
    def mark(function: Action) -> Action:
        group = [function.__module__.rpartition(".")[2]] if act_group is None else act_group
        for name in function.__name__, *aliases:
            marked[".".join([*group, name])] = function
        defining.add(function.__module__)
        return function

    return mark


def needs_jaseci(*_: Any, **__: Any) -> None:
    raise NotImplementedError("serving actions over HTTP needs Jaseci's own Python package")


def provide(name: str, **members: Any) -> ModuleType:
    """Makes a module, and the packages above it."""
    if name not in sys.modules:
        sys.modules[name] = ModuleType(name)
        sys.modules[name].__path__ = []
        package, _, last = name.rpartition(".")
        if package:
            setattr(provide(package), last, sys.modules[name])
    vars(sys.modules[name]).update(members)
    return sys.modules[name]


for package in "jaseci.actions", "jaseci.jsorc":
    provide(package + ".live_actions", jaseci_action=jaseci_action, jaseci_expose=lambda *_, **__: lambda function: function)
    provide(package + ".remote_actions", launch_server=needs_jaseci, serv_actions=needs_jaseci)
provide("jaseci.utils.utils", logger=logging.getLogger("core"))


def import_file(path: str) -> ModuleType:
    """Imports a file as part of a package that is its folder, so that it finds its neighbours however it names them."""
    folder, file = os.path.split(path)
    sys.path += [place for place in (folder, os.path.dirname(folder)) if place not in sys.path]
    package = provide("_actions_" + os.path.basename(folder).replace(".", "_"), __path__=[folder])
    name = f"{package.__name__}.{os.path.splitext(file)[0]}"
    module = sys.modules[name] = ModuleType(name)
    module.__file__, module.__package__ = path, package.__name__
    with open(path, "rb") as text:
        exec(compile(text.read(), path, "exec", dont_inherit=True), vars(module))
    return module


def actions_of(source: Source) -> dict[str, Action]:
    path, name, context, stamp = source
    if loaded.get((path, name), (None,))[0] != stamp:
        for stale in *defining, name:  # so that they mark their actions again
            sys.modules.pop(stale, None)
        marked.clear()
        importlib.invalidate_caches()
        if not path and os.getcwd() not in sys.path:
            sys.path.append(os.getcwd())
        set_up(import_file(path) if path else importlib.import_module(name), context)
        loaded[path, name] = stamp, dict(marked)
    return loaded[path, name][1]


def set_up(module: ModuleType, context: dict[str, Any]) -> None:
    """Calls the module's setup, unless that needs arguments and none were given."""
    setup = getattr(module, "setup", None)
    if not callable(setup):
        return
    try:
        inspect.signature(setup).bind()
    except TypeError:
        if not context:
            return
    setup(**context)


def load(run: Run, source: Source) -> list[str]:
    return list(actions_of(source))


def call(run: Run, source: Source, name: str, args: Sequence[Any], named: dict[str, Any] | None, master: str) -> Any:
    action, named = actions_of(source).get(name), named or {}
    if action is None:
        raise NameError(f"{source[0] or source[1]} no longer defines the action {name}")
    code = getattr(inspect.unwrap(action), "__code__", None)
    if code and "meta" in code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]:
        named["meta"] = {"m_id": master, "h": None, "scope": None, "interp": None}
    return data(run, operations.call(run, action, args, named), name)


def data(run: Run, v: Any, action: str) -> Any:
    """Turns a result into the values of classic Jac, which are those of JSON."""
    if v is None or type(v) in (bool, int, float, str):
        return v
    if isinstance(v, dict):
        return {key if type(key) is str else str(key): data(run, item, action) for key, item in v.items()}
    if isinstance(v, (list, tuple, set, frozenset)):
        return [data(run, item, action) for item in v]
    plain = operations.plain(run, v, loosely=True)
    if plain is not NotImplemented:
        return data(run, plain, action)
    if hasattr(v, "isoformat"):
        return v.isoformat()
    for base in float, int, str:
        if isinstance(v, base):
            return base(v)
    raise TypeError(f"{action} returned a value of type {type(v).__name__}, which classic Jac cannot hold")

"""What jsctl may ask of Python. Each operation takes the run that asks, and then its arguments."""

from __future__ import annotations

import io
import os
import sys
import warnings
from importlib import import_module
from types import CoroutineType
from typing import Any, Callable, Sequence

from . import forms, imports
from .channel import Channel, ErrorStream, InputStream
from .link import Link, Run
from .wire import refill


def begin(run: Run, folder: str, home: str) -> None:
    os.chdir(folder)
    if home:
        imports.own.begin(os.path.abspath(home))


def end(run: Run) -> None:
    imports.own.note()
    run.link.end(run)


def set_environment(run: Run, variables: dict[str, str]) -> None:
    """Follows the changes to Jac's os.environ since Python started with it. What Python has set for itself stays."""
    before = variables if run.link.environment is None else run.link.environment
    run.link.environment = variables
    for name in before.keys() - variables.keys():
        os.environ.pop(name, None)
    os.environ.update({name: str(text) for name, text in variables.items() if name and before.get(name) != text})


def release(run: Run, ids: Sequence[int]) -> None:
    for number in ids:
        del run.objects[number]


def discard(run: Run, keys: Sequence[int]) -> None:
    for key in keys:
        run.link.kept.pop(key, None)


def call(run: Run, function: Callable[..., Any], args: Sequence[Any], named: dict[str, Any] | None) -> Any:
    result = function(*args, **(named or {}))
    return finish(result) if type(result) is CoroutineType else result


def finish(coroutine: CoroutineType) -> Any:
    """Runs a coroutine at once, as Jac does its own. One loop serves all, since clients bind themselves to it."""
    return import_module("_jsctl.waiting").finish(coroutine)


def special(run: Run, cls: type, name: str, target: Any, args: Sequence[Any], named: dict[str, Any] | None) -> Any:
    return call(run, getattr(cls, name), (target, *args), named)


def set_attribute(run: Run, target: Any, name: str, *v: Any) -> None:
    if v:
        setattr(target, name, run.original(*v))
    else:
        delattr(target, name)


def describe(run: Run, cls_id: int) -> tuple[Any, ...]:
    """Gives what Jac needs to make a class that stands for one of Python's."""
    cls = run.objects[cls_id]
    name = forms.qualified(cls)
    is_exception = issubclass(cls, BaseException)
    shared = name if is_exception or name in forms.COPIED or name.startswith("builtins.") else ""
    bases = [base for base in cls.__bases__ if base.__module__ != "builtins" or issubclass(base, BaseException)]
    content = forms.content_class(cls)
    base_ids = [forms.hold(run, base) for base in bases]
    return cls.__name__, str(cls.__module__), shared, base_ids, content and content.__name__, forms.special_methods(cls)


def plain(run: Run, v: Any, loosely: bool) -> Any:
    """Gives the plain data that an object amounts to, or NotImplemented. Loosely, records count too."""
    if isinstance(v, (dict, list, set)):
        return dict(v) if isinstance(v, dict) else list(v) if isinstance(v, list) else set(v)
    if hasattr(type(v), "tolist"):
        data = v.tolist()
        return NotImplemented if type(data) is type(v) else data
    if loosely and hasattr(v, "__dataclass_fields__"):
        return {name: getattr(v, name) for name in v.__dataclass_fields__}
    if loosely and hasattr(type(v), "model_dump"):
        return v.model_dump()
    if loosely and hasattr(type(v), "__members__"):
        return v.value
    return NotImplemented


def later(module: str, name: str) -> Callable[..., Any]:
    """Leaves a file that few programs need uncompiled until then."""
    return lambda *args: getattr(import_module("_jsctl." + module), name)(*args)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "begin": begin,
    "end": end,
    "environment": set_environment,
    "release": release,
    "import": imports.import_module,
    "folder": imports.folder_module,
    "names": imports.public_names,
    "block": imports.run_block,
    "call": call,
    "special": special,
    "apply": lambda run, name, v: forms.named(run, name)(v),
    "getattr": lambda run, target, name: getattr(target, name),
    "setattr": set_attribute,
    "refill": lambda run, target, name, content: refill(getattr(target, name), content),
    "isinstance": lambda run, v, cls: isinstance(v, cls),
    "describe": describe,
    "plain": plain,
    "keep": lambda run, key, v: run.link.kept.update({key: v}),
    "kept": lambda run, key: run.link.kept[key],
    "discard": discard,
    "methods": later("subclass", "methods"),
    "subclass": later("subclass", "subclass"),
    "load actions": later("actions", "load"),
    "action": later("actions", "call"),
}


def place_warnings(link: Link) -> None:
    """Has a warning that blames our own call name the line of Jac instead."""
    word = warnings.formatwarning

    def reword(message: Warning, category: type[Warning], file: str, number: int, line: str | None = None) -> str:
        if file.startswith("<_jsctl") and link.current:
            file, number = link.current.ask("where") or ("jsctl", 0)
        return word(message, category, file, number, line)

    warnings.formatwarning = reword


def main(mark: bytes) -> None:
    link = Link(Channel(mark), OPERATIONS)
    sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    sys.stderr = io.TextIOWrapper(ErrorStream(link.channel), "utf-8", "backslashreplace", "\n", write_through=True)
    sys.stdin = InputStream(lambda: link.current.ask("readline") if link.current else "")
    place_warnings(link)
    link.channel.send(b"ready")
    link.serve()

"""Python classes for the Jac classes that inherit from Python's."""

from __future__ import annotations

import builtins
import dataclasses
import inspect
import types
import typing
from typing import TYPE_CHECKING, Any, Callable, Sequence

from . import forms
from .imports import JacGlobals

if TYPE_CHECKING:
    from .link import Run

Field = typing.Tuple[str, str, typing.Optional[Callable[[], Any]]]


def methods(run: Run, cls: type) -> list[str]:
    return [name for name in dir(cls) if inspect.isroutine(inspect.getattr_static(cls, name, None))]


def subclass(
    run: Run,
    name: str,
    doc: str,
    bases: tuple[type, ...],
    members: dict[str, tuple[Any, ...]],
    fields: Sequence[Field],
    is_obj: bool,
    module: Any,
) -> tuple[int, list[str]]:
    body = {key: getattr(builtins, wrapper)(*parts) if wrapper else parts[0] for key, (wrapper, *parts) in members.items()}
    body.update(__module__="__main__", __qualname__=name, __doc__=doc or None)
    written = {**body.get("__annotations__", {}), **{field: text for field, text, _ in fields}}
    body["__annotations__"] = {field: annotation(text, module) for field, text in written.items()}
    # An obj is constructed from its fields, unless its base reads them itself, as pydantic's models do.
    as_dataclass = is_obj and fields and not any(map(reads_fields, bases))
    for field, _, make in fields:
        if make:
            default = make()
            fresh = as_dataclass and type(default) not in (bool, int, float, str, type(None))
            body[field] = dataclasses.field(default_factory=make) if fresh else default
    cls = types.new_class(name, bases, exec_body=lambda namespace: fill(namespace, body))
    if as_dataclass:
        cls = dataclasses.dataclass(eq=False, init="__init__" not in body)(cls)
    return forms.hold(run, cls), [method for method in forms.special_methods(cls) if method not in members]


def fill(namespace: dict[str, Any], body: dict[str, Any]) -> None:
    for key, v in body.items():  # one by one, since a metaclass may watch
        namespace[key] = v


def reads_fields(base: type) -> bool:
    return any(hasattr(owner, mark) for owner in (base, type(base)) for mark in ("__dataclass_transform__", "__fields__"))


def annotation(text: str, module: Any) -> Any:
    """Evaluates a type as Jac wrote it. Jac's own typing module is inert, so those names are Python's."""
    names = {name: getattr(typing, name) for name in typing.__all__}
    try:
        return eval(text, {**names, "any": Any, "typing": typing, "__builtins__": JacGlobals(module)})
    except Exception:
        return Any

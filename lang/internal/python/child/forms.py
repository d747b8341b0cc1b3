"""How each value that is not plain data crosses: as a copy, or as a reference."""

from __future__ import annotations

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any, Callable

from . import proxies
from .wire import Form

if TYPE_CHECKING:
    from .link import Run


def clock(v: Any) -> tuple[Any, ...]:
    return (v.hour, v.minute, v.second, v.microsecond) + ((v.tzinfo,) if v.tzinfo else ())


# The classes that both sides have, with the arguments that make an instance again.
COPIED: dict[str, Callable[[Any], tuple[Any, ...]]] = {
    "builtins.complex": lambda v: (v.real, v.imag),
    "builtins.range": lambda v: (v.start, v.stop, v.step),
    "builtins.slice": lambda v: (v.start, v.stop, v.step),
    "collections.Counter": lambda v: (dict(v),),
    "collections.OrderedDict": lambda v: (dict(v),),
    "datetime.date": lambda v: (v.year, v.month, v.day),
    "datetime.datetime": lambda v: (v.year, v.month, v.day, *clock(v)),
    "datetime.time": clock,
    "datetime.timedelta": lambda v: (v.days, v.seconds, v.microseconds),
    "datetime.timezone": lambda v: v.__getinitargs__(),
    "pathlib.PosixPath": lambda v: (str(v),),
    "pathlib.WindowsPath": lambda v: (str(v),),
    "uuid.UUID": lambda v: (str(v),),
    "zoneinfo.ZoneInfo": lambda v: (v.key,),
}

# An instance of a subclass of one of these brings its content along, so Jac computes with it at home.
CONTENT: dict[type, Callable[[Any], Any]] = {
    float: float.__float__,
    int: int.__int__,
    str: str.__str__,
    tuple: lambda v: tuple(tuple.__iter__(v)),
}

EXCEPTION_DETAILS = ("errno", "strerror", "filename", "name", "__cause__")


def qualified(cls: type) -> str:
    """Names a class by its outermost package, where Jac's modules keep it."""
    return f"{str(cls.__module__).partition('.')[0]}.{cls.__name__}"


def content_class(cls: type) -> type | None:
    numpy = sys.modules.get("numpy")
    if numpy and issubclass(cls, numpy.integer) and not issubclass(cls, numpy.timedelta64):
        return int
    return next((base for base in CONTENT if issubclass(cls, base)), None)


def special_methods(cls: type) -> list[str]:
    """Lists those that do something other than what every object does."""
    return [name for name in dir(cls) if name.startswith("__") and getattr(cls, name, None) is not getattr(object, name, cls)]


def hold(run: Run, v: Any) -> int:
    run.objects[id(v)] = v
    return id(v)


def form_of(run: Run, v: Any) -> Form:
    cls = type(v)
    if id(v) in run.numbers:
        return "yours", (run.numbers[id(v)],)
    if cls is int:
        return "int", (format(v, "x"),)
    if v is Ellipsis or v is NotImplemented:
        return "named", (f"builtins.{v}",)
    if issubclass(cls, type) and not hasattr(cls, "__iter__"):  # an enum is more than a Jac class can stand for
        return "class", (hold(run, v),)
    name = qualified(cls)
    if name in COPIED and is_copied(getattr(v, "tzinfo", None)):
        return "made", (name.replace("Posix", "").replace("Windows", ""), COPIED[name](v))
    if name in ("numpy.bool", "numpy.bool_"):
        return "made", ("builtins.bool", (bool(v),))
    reference = hold(run, v), hold(run, cls)
    if issubclass(cls, BaseException):
        return "exception", (*reference, exception_attributes(v))
    base = content_class(cls)
    if base:
        return "derived", (*reference, CONTENT[base](v) if issubclass(cls, base) else base(v))
    return "object", reference


def is_copied(zone: Any) -> bool:
    return zone is None or qualified(type(zone)) in COPIED


def exception_attributes(error: BaseException) -> dict[str, Any]:
    found = {name: getattr(error, name, None) for name in EXCEPTION_DETAILS}
    found = {name: v for name, v in found.items() if v is not None and v is not error}
    # These word their message from their arguments, which Jac's classes of the same names do not.
    worded = isinstance(error, (UnicodeError, SyntaxError))
    found["args"] = (str(error),) if worded else error.args
    found.update((name, v) for name, v in vars(error).items() if type(v) in (str, int, float))
    return found


def named(run: Run, name: str) -> Any:
    module, _, attribute = name.rpartition(".")
    return getattr(import_module(module), attribute)


MAKERS: dict[str, Callable[..., Any]] = {
    "yours": lambda run, number: run.objects[number],
    "int": lambda run, digits: int(digits, 16),
    "named": named,
    "made": lambda run, name, args: named(run, name)(*args),
    "class": proxies.class_for,
    "function": proxies.function_for,
    "exception": proxies.exception_for,
    "object": proxies.object_for,
}

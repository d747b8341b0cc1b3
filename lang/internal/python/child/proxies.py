"""Python's stand-ins for Jac's functions, classes, exceptions and other objects."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any, Callable

if TYPE_CHECKING:
    from .link import Run


def once(make: Callable[..., Any]) -> Callable[..., Any]:
    """Gives each Jac value one stand-in, which is known again on its way back."""

    def find(run: Run, number: int, *parts: Any) -> Any:
        if number not in run.proxies:
            proxy = run.proxies[number] = make(run, number, *parts)
            run.numbers[id(proxy)] = number
        return run.proxies[number]

    return find


@once
def function_for(run: Run, number: int, name: str, doc: str, params: tuple[Any, ...]) -> Callable[..., Any]:
    """Makes a real function, since libraries look at those: they bind them, wrap them and read their signatures."""

    def function(*args: Any, **named: Any) -> Any:
        return run.call(function, args, named)

    function.__name__ = function.__qualname__ = name
    function.__doc__, function.__annotations__ = doc or None, {}
    function.__signature__ = signature(params)
    return function


def signature(params: tuple[Any, ...]) -> Any:
    from inspect import Parameter, Signature

    try:
        return Signature([Parameter(name, kind, default=given[0] if given else Parameter.empty) for name, kind, *given in params])
    except ValueError:  # Jac allows names, such as "from", that Python does not
        return None


class JacClass(type):
    """The class of the stand-ins for Jac's classes."""

    _run: Run

    def __call__(cls, *args: Any, **named: Any) -> Any:
        return cls._run.call(cls, args, named)

    def __getattr__(cls, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return cls._run.attribute(cls, name)


class JacObject:
    """The base of the stand-ins for Jac's objects. Each class adds the special methods that Jac's has."""

    __slots__ = ("__weakref__",)
    _run: Run

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") and name not in ("__dict__", "__name__"):
            raise AttributeError(name)  # libraries probe for many of these
        return self._run.attribute(self, name)

    def __setattr__(self, name: str, v: Any) -> None:
        self._run.ask("setattr", self, name, v)

    def __delattr__(self, name: str) -> None:
        self._run.ask("delattr", self, name)

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        return self._run.ask("deepcopy", self)

    def __reduce_ex__(self, protocol: int) -> Any:
        raise TypeError(f"cannot pickle the Jac object {type(self).__name__}; turn it into plain data first")


def special(run: Run, name: str) -> Callable[..., Any]:
    return lambda self, *args, **named: run.ask("special", self, name, args, named)


@once
def kind_for(run: Run, number: int) -> type:
    """Makes the class of the stand-ins for one Jac class's instances."""
    name, module, bases, specials, is_exception, enum_members = run.ask("describe", number)
    if enum_members:
        return enum_for(run, name, enum_members)
    members = {"__module__": module, "_run": run}
    if is_exception:
        return type(name, bases, {**members, "__getattr__": JacObject.__getattr__, "__str__": special(run, "__str__")})
    members.update({method: special(run, method) for method in specials}, __slots__=())
    return JacClass(name, tuple(base for base in bases if isinstance(base, JacClass)) or (JacObject,), members)


def enum_for(run: Run, name: str, members: tuple[tuple[str, Any, int], ...]) -> type:
    """Makes a real enum, whose members stand for Jac's."""
    from enum import Enum

    cls = Enum(name, [(member, v) for member, v, _ in members], module="__main__")
    for member, _, number in members:
        run.proxies[number], run.numbers[id(cls[member])] = cls[member], number
    return cls


def class_for(run: Run, number: int, builtin: str) -> Any:
    """A class that is built into Jac is Python's own, if Python has one of that name."""
    module, _, name = builtin.rpartition(".")
    try:
        return getattr(import_module(module), name) if builtin else kind_for(run, number)
    except (ImportError, AttributeError):
        return kind_for(run, number)


@once
def object_for(run: Run, number: int, class_number: int) -> Any:
    cls = kind_for(run, class_number)
    return object.__new__(cls) if isinstance(cls, JacClass) else run.proxies[number]


@once
def exception_for(run: Run, number: int, cls: type[BaseException], args: tuple[Any, ...]) -> BaseException:
    error = cls.__new__(cls, *args)
    error.args = args
    return error

"""The conversation with jsctl: requests and replies, nested as calls are."""

from __future__ import annotations

import importlib
import os
import sys
from _thread import RLock
from typing import Any, Callable, Mapping

from . import forms
from .channel import Channel
from .wire import MUTABLE, Reader, Watched, Writer

REQUEST, RESULT, FAILURE = b"?", b"=", b"!"
HEADER = 9  # the kind of a message from jsctl, and the number of its run
SPARE_FRAMES = 30  # enough to say that a request failed


class Run:
    """What one run of a Jac program shares with Python."""

    def __init__(self, link: Link) -> None:
        self.link = link
        self.objects: dict[int, Any] = {}  # that Jac holds, by id
        self.proxies: dict[int, Any] = {}  # of Jac's values, by number
        self.numbers: dict[int, int] = {}  # of those proxies, by id
        self.borrowed: list[tuple[Any, str, Watched]] = []
        self.passed: list[Any] = []  # the arguments of the calls of Jac functions that are under way
        self.blocks: dict[str, dict[str, Any]] = {}  # the globals of each file's ::py:: blocks

    def ask(self, *request: Any) -> Any:
        """Has Jac do something."""
        link = self.link
        with link.turn:
            if link.current is not self or link.process != os.getpid():
                raise ReferenceError("a Jac object can be used only in the command and the process that passed it")
            self.give_back()
            message = link.converse(self.write(REQUEST, request))
            result = Reader(message, HEADER, self.make).value()
        if message.startswith(FAILURE):
            raise result
        return result

    def call(self, function: Any, args: tuple[Any, ...], named: dict[str, Any]) -> Any:
        with self.link.turn:
            outer, self.passed = self.passed, [*self.passed, *args, *named.values()]
            try:
                return self.ask("call", function, args, named)
            finally:
                self.passed = outer

    def original(self, v: Any) -> Any:
        """Undoes the copying of an argument that Jac hands back, since libraries such as scikit-learn test it with "is"."""
        if type(v) not in (int, float, str, tuple, list, dict):
            return v
        return next((arg for arg in self.passed if type(arg) is type(v) and self.write(b"", arg) == self.write(b"", v)), v)

    def attribute(self, owner: Any, name: str) -> Any:
        """Reads an attribute of a Jac object. Changes to a container go back until the request ends."""
        found = self.ask("getattr", owner, name)
        if type(found) in MUTABLE:
            self.borrowed = [*self.borrowed[-7:], (owner, name, Watched(found))]
        return found

    def give_back(self) -> None:
        for owner, name, watched in self.borrowed:
            if watched.changed():
                watched.before = watched.container.copy()
                self.ask("refill", owner, name, watched.container)

    def answer(self, message: bytes) -> bytes:
        """Carries out a request. The reply also says how its lists, dictionaries and sets have changed."""
        outer, self.link.current = self.link.current, self
        reader = Reader(message, HEADER, self.make)
        watched: list[Watched] = []
        try:
            try:
                operation, *args = reader.value()
                watched = [Watched(container) for container in reader.containers]
                result = self.link.perform(operation, self, args, outermost=outer is None)
            finally:
                self.give_back()
                self.borrowed = []
            return self.write(RESULT, (result, changes(watched)), reader.containers)
        except BaseException as error:
            try:
                return self.write(FAILURE, (error, changes(watched), trace(error)), reader.containers)
            except Exception:  # it holds something that cannot be sent
                return self.write(FAILURE, (RuntimeError(f"{type(error).__name__} in Python"), (), trace(error)))
        finally:
            self.link.current = outer

    def write(self, kind: bytes, content: Any, known: Any = ()) -> bytes:
        writer = Writer(self.form_of, known)
        writer.out += kind
        writer.value(content)
        return writer.out

    def form_of(self, v: Any) -> Any:
        return forms.form_of(self, v)

    def make(self, form: str, *parts: Any) -> Any:
        return forms.MAKERS[form](self, *parts)


def check_stack(frames: int) -> None:
    """Raises RecursionError now, rather than in the middle of a message."""
    if frames:
        check_stack(frames - 1)


def changes(watched: list[Watched]) -> tuple[Any, ...]:
    return tuple((w.container, w.container.copy()) for w in watched if w.changed())


def trace(error: BaseException) -> tuple[str, ...]:
    """Lists the calls that an exception has left, innermost first, without our own."""
    lines = []
    entry = error.__traceback__
    while entry:
        code = entry.tb_frame.f_code
        if not code.co_filename.startswith(("<_jsctl", "<frozen", importlib.__file__)) and entry.tb_frame.f_globals.get("__name__") != "importlib":
            path = code.co_filename.replace(os.getcwd() + os.sep, "", 1)
            lines.append(f"in {code.co_name}, at {path}:{entry.tb_lineno}")
        entry = entry.tb_next
    return tuple(reversed(lines))


class Link:
    def __init__(self, channel: Channel, operations: Mapping[str, Callable[..., Any]]) -> None:
        self.channel, self.operations = channel, operations
        self.process = os.getpid()
        self.runs: dict[bytes, Run] = {}
        self.kept: dict[int, Any] = {}  # from one command to the next
        self.environment: dict[str, str] | None = None  # as Jac last gave it
        self.current: Run | None = None
        # Jac runs on one thread, so Python's threads take turns at calling it.
        self.turn = RLock()

    def serve(self) -> None:
        with self.turn:
            while message := self.channel.receive():
                self.channel.send(self.run_of(message).answer(message))

    def perform(self, operation: str, run: Run, args: list[Any], outermost: bool) -> Any:
        if not outermost:
            return self.operations[operation](run, *args)
        self.turn.release()
        try:
            return self.operations[operation](run, *args)
        finally:
            self.turn.acquire()

    def converse(self, request: bytes) -> bytes:
        """Sends a request, and serves Jac's own until the reply comes."""
        check_stack(SPARE_FRAMES)
        try:
            self.channel.send(request)
            while (message := self.channel.receive()).startswith(REQUEST):
                self.channel.send(self.run_of(message).answer(message))
            return message or os._exit(1)
        except BaseException as error:  # if the program caught it, the two sides would be out of step
            os.write(2, f"{type(error).__name__} while Python waited for Jac\n".encode())
            os._exit(1)

    def run_of(self, message: bytes) -> Run:
        number = message[1:HEADER]
        if number not in self.runs:
            self.runs[number] = Run(self)
        return self.runs[number]

    def end(self, run: Run) -> None:
        self.runs = {number: other for number, other in self.runs.items() if other is not run}
        for table in run.objects, run.proxies, run.numbers, run.blocks:
            table.clear()
        sys.stdout.flush()

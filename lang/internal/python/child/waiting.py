"""The event loop on which Python's coroutines run to their end."""

from __future__ import annotations

import asyncio
from typing import Any, Coroutine

loop = asyncio.new_event_loop()


def finish(coroutine: Coroutine[Any, Any, Any]) -> Any:
    return loop.run_until_complete(coroutine)

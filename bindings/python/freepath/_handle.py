"""Owns a `freepath_problem`, and turns its calls' error codes into exceptions."""

import threading
from collections.abc import Callable
from ctypes import c_double, c_int, create_string_buffer
from typing import Any

import numpy as np

from . import _library as c
from ._library import library

_EXCEPTIONS: dict[int, type[Exception]] = {
    c.ERROR_ARGUMENT: ValueError,
    c.ERROR_OPTION: ValueError,
    c.ERROR_FORMAT: ValueError,
    c.ERROR_IO: OSError,
    c.ERROR_MEMORY: MemoryError,
}
_POINTERS: dict[Any, Any] = {np.dtype(np.float64): c.Doubles, np.dtype(np.intc): c.Ints}
# On Windows, Ctrl-C does not end a wait, so waits are short.
_WAIT_SECONDS = 0.1


class Handle:
    def __init__(self, pointer: int | None) -> None:
        # Kept here because a module's globals may be gone when the interpreter exits.
        self._free = library.freepath_free
        self._pointer = pointer
        self._running = threading.Lock()
        self.write_line: Callable[[str], None] = print
        if pointer is None:
            raise MemoryError("no memory for another problem")

    def __del__(self) -> None:
        self._free(self._pointer)

    def clone(self) -> "Handle":
        # A null clone means busy or no memory, and this tells them apart.
        self.count("num_rows")
        return Handle(library.freepath_clone(self._pointer))

    def attempt(self, function: str, *arguments: Any) -> int:
        """Calls `freepath_<function>`, with pointers in place of arrays, and returns its result."""
        passed = (a.ctypes.data_as(_POINTERS[a.dtype]) if isinstance(a, np.ndarray) else a for a in arguments)
        result: int = getattr(library, f"freepath_{function}")(self._pointer, *passed)
        return result

    def check(self, code: int) -> None:
        if code:
            message = library.freepath_last_error(self._pointer).decode(errors="replace")
            raise _EXCEPTIONS.get(code, RuntimeError)(message)

    def call(self, function: str, *arguments: Any) -> None:
        self.check(self.attempt(function, *arguments))

    def count(self, function: str) -> int:
        """Calls a function that returns its answer, or -1."""
        answer = self.attempt(function)
        self.check(min(answer, 0))
        return answer

    def number(self, function: str, *arguments: Any) -> float:
        out = c_double()
        self.call(function, *arguments, out)
        return out.value

    def string(self, function: str, *arguments: Any) -> str:
        size = c_int()
        self.call(function, *arguments, None, 0, size)
        if size.value == 1:
            return ""
        out = create_string_buffer(size.value)
        self.call(function, *arguments, out, size, None)
        return out.value.decode()

    def names(self, function: str, count: int) -> list[str]:
        """The names of the options or of the statistics."""
        return [self.string(function, index, c.INFO_NAME) for index in range(count)]

    def run(self, function: str, *arguments: Any) -> None:
        """Makes a long call, with its log to `write_line`. A signal handler's exception stops a solve.

        Python runs signal handlers between the main thread's bytecodes. In a callback that can be
        before any `try`, where ctypes would drop the exception. So the main thread only waits.
        """
        raised: list[BaseException] = []
        begun, done = threading.Event(), threading.Event()

        def log(_user: object, line: bytes) -> None:
            try:
                self.write_line(line.decode(errors="replace"))
            except BaseException as error:
                raised.append(error)

        def work() -> None:
            begun.set()
            try:
                if not raised:
                    self._call_back(log, lambda *_: bool(raised), function, arguments)
            except BaseException as error:
                raised.append(error)
            finally:
                done.set()

        if threading.current_thread() is not threading.main_thread():
            work()
        else:
            worker = threading.Thread(target=work, name="freepath")
            try:
                worker.start()
                while not done.wait(_WAIT_SECONDS):
                    pass
            except BaseException as error:
                raised.insert(0, error)
            # A worker that has not begun will see `raised`, and leave the handle alone.
            if begun.is_set():
                worker.join()
        if raised:
            raise raised[0]

    def _call_back(self, log: Any, progress: Any, function: str, arguments: tuple[Any, ...]) -> None:
        """The lock keeps a second thread from swapping the callbacks, which live only for this call."""
        if not self._running.acquire(blocking=False):
            raise RuntimeError("the problem is busy with a call that has not returned")
        try:
            callbacks = c.LogCallback(log), c.ProgressCallback(progress)
            self.call("set_log_callback", callbacks[0], None)
            self.call("set_progress_callback", callbacks[1], None)
            # The handle keeps stale pointers afterwards. Only calls made here use callbacks.
            self.call(function, *arguments)
        finally:
            self._running.release()

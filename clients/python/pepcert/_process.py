"""The one `pepcert batch` process that serves all calls."""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from ._errors import PepcertError, Stopped, error_of
from ._node import find_node

# Windows hears Ctrl-C only between waits.
WAIT_SECONDS = 0.1
MOST_QUOTED = 2000


class _Batch:
    def __init__(self) -> None:
        command = [find_node(), str(Path(__file__).with_name("_serve.cjs")), "batch"]
        self._errors = tempfile.TemporaryFile()
        self._is_closed = False
        # In a group of its own, so that Ctrl-C at an idle prompt does not end it, and in a folder that will not go.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        self.process = subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            cwd=os.path.abspath(os.sep),
            start_new_session=True,
            creationflags=flags,
        )
        self._talk: threading.Thread | None = None

    def _exchange(self, line: bytes, reply: bytearray) -> None:
        assert self.process.stdin and self.process.stdout
        with suppress(OSError, ValueError):
            rest = memoryview(line)
            while rest:
                rest = rest[self.process.stdin.write(rest):]
            while not reply.endswith(b"\n") and (chunk := self.process.stdout.read(1 << 16)):
                reply += chunk

    def ask(self, line: bytes) -> bytearray:
        reply = bytearray()
        self._talk = threading.Thread(target=self._exchange, args=(line, reply), daemon=True)
        self._talk.start()
        while self._talk.is_alive():
            self._talk.join(WAIT_SECONDS)
        if reply.endswith(b"\n"):
            return reply
        if self._is_closed:
            raise Stopped("pepcert.close() ended the work")
        self.kill()
        self._errors.seek(0)
        said = self._errors.read().decode(errors="replace").strip()[-MOST_QUOTED:]
        raise PepcertError(
            f"pepcert's process ended with the code {self.process.returncode}, perhaps for want of memory. "
            f"The next call starts another.\n{said}".strip()
        )

    def kill(self) -> None:
        self._is_closed = True
        self.process.kill()
        self.process.wait()

    def release(self) -> None:
        # A read that is under way must end first, or it could go on in the next file that gets its descriptor.
        if self._talk and self._talk.is_alive():
            self._talk.join()
        for file in (self.process.stdin, self.process.stdout, self._errors):
            assert file
            file.close()


_batch: _Batch | None = None
_lock = threading.RLock()


def ask(request: dict[str, Any]) -> dict[str, Any]:
    """The reply to a request, with paths taken from the current folder. A refusal is raised."""
    global _batch
    request = {"wording": "python", **request}
    with suppress(FileNotFoundError):
        request = {**request, "folder": os.getcwd()}
    line = json.dumps(request).encode() + b"\n"
    with _lock:
        if _batch and _batch.process.poll() is not None:
            close()
        batch = _batch = _batch or _Batch()
        try:
            reply: dict[str, Any] = json.loads(batch.ask(line))
        except BaseException:
            # A reply that was left unread would be taken for the answer to the next question.
            close()
            raise
    if "error" in reply:
        raise error_of(reply["error"])
    return reply


def close() -> None:
    """Ends the child process, and any work that it is doing. The next call starts another."""
    global _batch
    batch = _batch
    if batch:
        batch.kill()
        with _lock:
            if _batch is batch:
                _batch = None
            batch.release()


def _disown() -> None:
    """A forked process, such as a worker of multiprocessing, starts a child of its own."""
    global _batch, _lock
    if _batch:
        _batch.process.returncode = 0
        _batch.release()
    _batch, _lock = None, threading.RLock()


atexit.register(close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)

"""Runs commands in a gpident process that stays alive, so that only the first call pays for its start."""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import queue
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ._errors import GpIdentError, InputError, ResultWarning
from ._progress import Progress, ProgressLine

MARK = b"\x01gpident:"
BAD_INPUT = 2
REDRAW_SECONDS = 0.1

# The command ends itself three seconds after it is asked to stop.
STOP_SECONDS = 5

# With room for a small run's garbage (in hexadecimal bytes), the process keeps its memory between calls and need not fetch it again.
SETTINGS = {"DOTNET_GCgen0size": f"{192 << 20:x}"}


@dataclass(frozen=True)
class Printed:
    """What a command that succeeded had to say."""

    output: str
    warnings: tuple[ResultWarning, ...]


def command() -> str:
    """The program: the one that GPIDENT_COMMAND names, or the wheel's own, or for a checkout the one on the path."""
    named = os.environ.get("GPIDENT_COMMAND")
    if named:
        return named
    own = Path(__file__).with_name("bin") / ("gpident.exe" if sys.platform == "win32" else "gpident")
    found = str(own) if own.exists() else shutil.which("gpident")
    if found is None:
        raise GpIdentError("The command gpident was not found. Install the wheel, which holds it, or name it in GPIDENT_COMMAND.")
    return found


class Server:
    """One `gpident serve`, which runs one command at a time."""

    def __init__(self, program: str) -> None:
        self.program = program
        self._replies: queue.SimpleQueue[tuple[str, str]] = queue.SimpleQueue()
        try:
            # In a group of its own, so that a Ctrl-C between calls does not end it.
            self._process = subprocess.Popen(
                [program, "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env={**SETTINGS, **os.environ},
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise GpIdentError(f"The command {program} cannot be started: {error.strerror}.") from error
        assert self._process.stdin is not None
        self._requests = self._process.stdin
        threading.Thread(target=self._listen, daemon=True).start()

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, words: Sequence[str]) -> Iterator[tuple[str, str]]:
        """Yields each reply's kind and text up to the exit code, and `waiting` whenever none has come for a moment."""
        with contextlib.suppress(BrokenPipeError):
            self._requests.write(json.dumps(words).encode() + b"\n")
            self._requests.flush()
        kind, stray = "", list[str]()
        while kind != "exit":
            try:
                kind, text = self._replies.get(timeout=REDRAW_SECONDS)
            except queue.Empty:
                kind, text = "waiting", ""
            if kind == "ended":
                raise GpIdentError(f"{self.program} ended with code {self._process.wait()}. {''.join(stray[:5])}".strip())
            if kind == "stray":
                stray.append(text)
            yield kind, text

    def release(self) -> None:
        """Closes the input, upon which the process cancels its work and ends."""
        with contextlib.suppress(OSError):
            self._requests.close()

    def stop(self) -> None:
        self.release()
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(STOP_SECONDS)
        finally:
            self._process.kill()
            self._process.wait()

    def _listen(self) -> None:
        assert self._process.stdout is not None
        try:
            with self._process.stdout as lines:
                for line in lines:
                    if line.startswith(MARK) and line.endswith(b"\n"):
                        kind, text = json.loads(line[len(MARK) :])
                        self._replies.put((kind, text))
                    elif line.strip():
                        self._replies.put(("stray", line.decode(errors="replace")))
        finally:
            self._replies.put(("ended", ""))


# Calls from several threads each take a server of their own.
_idle: list[Server] = []


def close() -> None:
    """Ends the waiting gpident processes, which frees their memory. The next call starts a new one."""
    while (server := _take_idle()) is not None:
        server.stop()


def run(arguments: Sequence[str], progress: Progress = False, folder: str | None = None) -> Printed:
    """Runs a command in a working folder, by default the current one. Any exception, such as Ctrl-C, stops it."""
    # A process never unloads a plugin, so it would go on running the old code after a rebuild.
    is_shared = not any(word.startswith("--plugins=") for word in arguments)
    server, line = _server(command(), is_shared), ProgressLine(progress)
    texts: dict[str, list[str]] = {"output": [], "message": [], "exit": []}
    try:
        for kind, text in server.ask([folder or os.getcwd(), *arguments]):
            if kind == "progress":
                line.report(text)
            elif kind in texts:
                texts[kind].append(text)
            line.draw()
    finally:
        if is_shared and texts["exit"]:
            _idle.append(server)
        else:
            server.stop()
        line.erase()
    return _outcome(int(texts["exit"][0]), "".join(texts["output"]), texts["message"], "--verbose" in arguments)


def main() -> None:
    """The wheel's script gpident."""
    call = [command(), *sys.argv[1:]]
    if sys.platform == "win32":
        sys.exit(subprocess.call(call))
    os.execvp(call[0], call)


def _take_idle() -> Server | None:
    try:
        return _idle.pop()
    except IndexError:
        return None


def _server(program: str, may_be_used: bool) -> Server:
    while may_be_used and (server := _take_idle()) is not None:
        if server.is_alive() and server.program == program:
            return server
        server.stop()
    return Server(program)


def _outcome(code: int, output: str, messages: Sequence[str], is_verbose: bool) -> Printed:
    if code != 0:
        errors = [text.removeprefix("error: ") for text in messages if is_verbose or text.startswith("error: ")]
        raise (InputError if code == BAD_INPUT else GpIdentError)("".join(errors or messages).strip())
    matches = (re.fullmatch(r"warning \((.*?)\): (.*)\n", text, re.DOTALL) for text in messages)
    return Printed(output, tuple(ResultWarning(match[1], match[2]) for match in matches if match))


def _leave_to_parent() -> None:
    while (server := _take_idle()) is not None:
        server.release()


atexit.register(close)
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_leave_to_parent)

"""Shows that a command is still at work, and how far it has come."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from femcore.progress import UNDER_WAY

_PATIENCE = 2.0  # seconds of the processor; a command that only waits, such as a server, says nothing
_LOOK_EVERY, _LOG_EVERY = 0.25, 10.0


@contextmanager
def showing_progress(program: str) -> Iterator[None]:
    """On a terminal, in one line that is rewritten and then cleared. In a log, a line now and then."""
    done = threading.Event()
    watcher = threading.Thread(target=_watch, args=(program, done), daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()


def _watch(program: str, done: threading.Event) -> None:
    start, due, on_terminal = time.monotonic(), time.process_time() + _PATIENCE, sys.stderr.isatty()
    shown = False
    while not done.wait(_LOOK_EVERY):
        if time.process_time() < due:
            continue
        line = f"{program}: at work for {time.monotonic() - start:.0f} s: {', '.join(UNDER_WAY.copy().values())}"
        if on_terminal:
            sys.stderr.write(f"{line.rstrip(': '):<79.79}\r")
        else:
            sys.stderr.write(f"{line.rstrip(': ')}\n")
            due = time.process_time() + _LOG_EVERY
        sys.stderr.flush()
        shown = True
    if shown and on_terminal:
        sys.stderr.write(" " * 79 + "\r")

"""What every mutation test demands: a result or a clear error, under a cap on memory and time.

The tests take a small seeded sample. `MUTATIONS=20 pytest tests/mutations` takes twenty times as many.
"""

import contextlib
import os
import re
import signal
import sys
import warnings
from pathlib import Path

from numba.core.compiler_lock import global_compiler_lock

import femcore

MOST_SECONDS = 15  # of the processor
MOST_BYTES = 2**30  # beyond what the process holds already
RUBBISH = [None, True, "", "fixed", "free", "1 m", [], [[]], {}, 1, -1, 0.5, 10**400, float("nan"), float("inf")]
_PYTHON_SHOWS = re.compile(r"an unexpected |Traceback|NoneType|<class |object at 0x|np\.(float|int)|array\(")


def seeds(count):
    first = int(os.environ.get("FIRST_MUTATION", "0")) * count
    return range(first, first + int(os.environ.get("MUTATIONS", "1")) * count)


def assert_clear(message):
    """Whole sentences, of a length that is read, and in the user's terms."""
    assert 20 < len(message) < 3000 and not _PYTHON_SHOWS.search(message), message
    assert message.rstrip().endswith((".", "?")) or ":\n" in message, message  # or else a list follows


@contextlib.contextmanager
def capped():
    """A floating-point warning of numpy counts as a failure too."""
    with _time_cap(), _memory_cap(), warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        warnings.simplefilter("ignore", femcore.FemcoreWarning)
        yield


def result_or_refusal(action):
    """What the action returns, or else "refused"."""
    try:
        with capped():
            return action()
    except femcore.FemcoreError as error:
        assert_clear(str(error))
        return "refused"


class Hang(BaseException):
    """No `except Exception` in the product can swallow it."""


@contextlib.contextmanager
def _time_cap():
    """Counts processor time, so that a busy machine is no hang, and leaves out what numba spends compiling."""
    seconds = 0

    def tick(*_):
        nonlocal seconds
        seconds += not global_compiler_lock.is_locked()
        if seconds > MOST_SECONDS:
            raise Hang

    if not hasattr(signal, "setitimer"):
        yield
        return
    previous = signal.signal(signal.SIGPROF, tick)
    signal.setitimer(signal.ITIMER_PROF, 1, 1)
    try:
        yield
    except Hang as hang:
        raise TimeoutError(f"still at work after {MOST_SECONDS} s") from hang
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


@contextlib.contextmanager
def _memory_cap():
    if sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_DATA)
    in_use = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
    if before[0] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_DATA, (in_use + MOST_BYTES, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, before)

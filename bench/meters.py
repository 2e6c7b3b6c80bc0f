"""What a process has used so far, as the kernel counts it."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


def _threads(pid: int) -> list[Path]:
    return list(Path(f"/proc/{pid}/task").iterdir())


def _status(path: Path, field: str) -> int:
    return int(re.findall(rf"(?m)^{field}:\s*(\d+)", (path / "status").read_text())[0])


def cpu_s(pid: int) -> float:
    """User and system time of all threads, to the nanosecond."""
    return sum(int((thread / "schedstat").read_text().split()[0]) for thread in _threads(pid)) / 1e9


def private_mib(pid: int) -> float:
    return _status(Path(f"/proc/{pid}"), "RssAnon") / 1024


def wakeups(pid: int) -> int:
    """How often its threads have gone to sleep."""
    return sum(_status(thread, "voluntary_ctxt_switches") for thread in _threads(pid))


def in_turns(small: Callable[[], T], large: Callable[[], T],
             rounds: int) -> tuple[list[T], list[T]]:
    """Ten small runs for each large one, half before it and half after. A shared machine's speed
    changes from second to second, so both sizes must take equally long, and at the same time."""
    smalls, larges = [], []
    for _ in range(rounds):
        smalls += [small() for _ in range(5)]
        larges.append(large())
        smalls += [small() for _ in range(5)]
    return smalls, larges

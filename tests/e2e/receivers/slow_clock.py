"""For tests whose own writes must not be parted by a pause."""

import os
import pathlib

import pytest

from clocks import faked_clock


def slow_clock():
    """An environment in which the gateway's 0.2 s last 2 s. Without libfaketime, the usual one."""
    speed = pathlib.Path(os.environ["XDG_RUNTIME_DIR"]) / "speed"
    speed.write_text("+0 x0.1\n")
    try:
        return faked_clock(speed, monotonic_too=True)
    except pytest.skip.Exception:
        return os.environ

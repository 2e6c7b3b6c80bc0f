"""Moves the clocks that one process sees. The real ones are left alone."""

import glob
import os
import pathlib

import pytest


def faked_clock(offset_file, monotonic_too=False):
    """An environment whose wall clock is off by what the file says."""
    libraries = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")
    if not libraries:
        pytest.skip("libfaketime is not installed")
    return os.environ | {
        "LD_PRELOAD": libraries[0], "FAKETIME_TIMESTAMP_FILE": str(offset_file),
        "FAKETIME_NO_CACHE": "1", "FAKETIME_DONT_FAKE_MONOTONIC": str(int(not monotonic_too)),
        "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}


def slow_clock():
    """An environment in which the gateway's 0.2 s last 2 s, for a test whose writes no pause may
    part. Without libfaketime, the usual one."""
    speed = pathlib.Path(os.environ["XDG_RUNTIME_DIR"]) / "speed"
    speed.write_text("+0 x0.1\n")
    try:
        return faked_clock(speed, monotonic_too=True)
    except pytest.skip.Exception:
        return os.environ

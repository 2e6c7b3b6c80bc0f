"""Ten times the receivers in the configuration: `check`, start-up and reload."""

import os
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean

import meters
from contenders import PATIENCE_S, Failure, Programs, Server, Stage, free_port
from table import Row, figure, verdict

MANY, RUNS = 10_000, 3

# Every kind, both as sources that differ and as those that receivers may share.
SOURCES = ("/dev/ttyUSB{n}", "/dev/{n}/gps", "/dev/serial/by-id/usb-*", "file:{n}/drive.log",
           "file:drive.log", "tcp://10.0.0.7:{n}", "tcp://10.0.0.7:10110", "udp://{n}",
           "tcp-listen://{n}", "tcp-listen://host-{n}:4000", "gpsd://localhost:2000/dev/gps{n}")


def _write(path: Path, count: int, source: str, named: bool) -> None:
    path.write_text("".join(f"[receiver{f' r{n}' if named else ''}]\n"
                            f"source = {source.format(n=n)}\n"
                            for n in range(20000, 20000 + count)))


def _check_s(programs: Programs, path: Path) -> float:
    process = subprocess.Popen([programs.navgate, "check", path], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise Failure(f"check refused a file that begins {path.read_text()[:60]!r}")
    return float(usage.ru_utime + usage.ru_stime)


def _cpu_until_logged_s(server: Server, words: str) -> float:
    deadline = time.monotonic() + PATIENCE_S
    while words not in server.log.read_text():
        if time.monotonic() > deadline:
            raise Failure(f"navgate never logged '{words}':\n{server.log.read_text()[-500:]}")
        time.sleep(0.005)
    return meters.cpu_s(server.pid)


def _start_and_reload_s(programs: Programs, path: Path) -> float:
    with Stage(programs) as stage:
        server = stage.navgate("--config", str(path), f"--nmea={free_port()}")
        _cpu_until_logged_s(server, "is ready")
        server.process.send_signal(signal.SIGHUP)
        cost_s = _cpu_until_logged_s(server, "navgate: reloaded")
    return cost_s


def _growth(measure: Callable[[Programs, Path], float], stage: Stage, source: str,
            named: bool) -> tuple[float, float]:
    """How many times longer ten times the receivers take, and how long."""
    few, many = stage.directory / "few.conf", stage.directory / "many.conf"
    _write(few, MANY // 10, source, named)
    _write(many, MANY, source, named)
    small_s, large_s = map(fmean, meters.in_turns(lambda: measure(stage.programs, few),
                                                  lambda: measure(stage.programs, many), RUNS))
    return large_s / small_s, large_s


def _row(work: str, growths: list[tuple[float, float]]) -> Row:
    factor, cost_s = max(each[0] for each in growths), max(each[1] for each in growths)
    return Row(f"ten times the receivers, to {MANY:,}: {work}", figure(cost_s * 1e3, "ms"),
               ratio=f"time x{factor:.1f}", required="linear", result=verdict(factor <= 12))


def configuration(programs: Programs) -> Iterator[Row]:
    with Stage(programs) as stage:
        yield _row("check, the worst kind", [_growth(_check_s, stage, source, named)
                                             for source in SOURCES for named in (False, True)])
        yield _row("start and reload", [
            _growth(_start_and_reload_s, stage, f"{stage.directory}/{{n}}/gps", named=False)])

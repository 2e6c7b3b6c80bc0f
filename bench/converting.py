"""navgate convert: its speed, and how its cost grows."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import inputs
import meters
from contenders import Failure, Programs, Stage
from table import Cost, Row, compare, figure, growth, verdict

RUNS = 3
# The capture, its copies, and the number of simulated epochs that is about as long.
RECORDINGS = [("nmea/ublox-zed-f9p-nmea.log", 100, 40), ("sirf/sirf2.log", 30, 1000)]


def _convert(programs: Programs) -> list[str]:
    return [str(programs.navgate), "convert", "--to", "json"]


def _cpu_at_exit_s(process: "subprocess.Popen[bytes]", status: int = 0) -> float:
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    cpu_s = meters.cpu_s(process.pid)
    if process.wait() != status:
        raise Failure(f"{process.args!r} ended with status {process.returncode}, not {status}")
    return cpu_s


def _cpu_on_file_s(command: list[str], path: Path) -> float:
    with path.open("rb") as file:
        return _cpu_at_exit_s(subprocess.Popen(command, stdin=file, stdout=subprocess.DEVNULL,
                                               stderr=subprocess.DEVNULL))


def _count_fixes(command: list[str], data: bytes) -> int:
    """gpsd may report one epoch several times over, which counts once."""
    output = subprocess.run(command, input=data, capture_output=True, check=True).stdout
    times = re.findall(rb'"class":"TPV"[^\n]*?"mode":[23],"time":"([^"]+)"', output)
    return sum(time != before for before, time in zip([b"", *times], times))


def speed(programs: Programs) -> Iterator[Row]:
    commands = {"navgate": _convert(programs), "gpsd": ["gpsdecode", "-j"],
                "socat": ["socat", "-u", "-b65536", "-", "-"]}
    for capture, copies, epochs in RECORDINGS:
        name, once = inputs.recording(programs.navgate, capture, epochs)
        data = once * copies
        ours, theirs = (_count_fixes(commands[who], data) for who in ("navgate", "gpsd"))
        if not theirs or ours < theirs:
            raise Failure(f"in {name}, navgate found {ours} fixes and gpsdecode {theirs}")
        with Stage(programs) as stage:
            path = stage.directory / "input"
            path.write_bytes(data)
            runs = [{who: _cpu_on_file_s(command, path) for who, command in commands.items()}
                    for _ in range(RUNS)]
        rates = {who: len(data) / 1e6 / median(run[who] for run in runs) for who in commands}
        row = compare(f"convert to JSON, {name} x{copies}", "MB/s", rates)
        row.navgate += f", {ours:,} fixes"
        row.gpsd += f", {theirs:,} fixes"
        ratio = rates["navgate"] / rates["gpsd"]
        row.ratio, row.required = f"{figure(ratio)} x gpsd", "at least 10; aim 25"
        row.result = verdict(ratio >= 10)
        yield row


def _cost_once(programs: Programs, data: bytes, copies: int, status: int) -> Cost:
    """Through a pipe, so that the process is still there to be weighed after the last byte."""
    with subprocess.Popen(_convert(programs), stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        assert process.stdin
        for _ in range(copies):
            process.stdin.write(data)
        private_mib = meters.private_mib(process.pid)
        process.stdin.close()
        return Cost(_cpu_at_exit_s(process, status), private_mib)


def _tenfold(programs: Programs, data: bytes, status: int) -> tuple[Cost, Cost]:
    costs: dict[int, list[Cost]] = {1: [], 10: []}
    for copies in [*costs] * RUNS:
        costs[copies].append(_cost_once(programs, data, copies, status))
    small, large = (sorted(runs, key=lambda cost: cost.cpu_s)[RUNS // 2] for runs in costs.values())
    return small, large


def input_growth(programs: Programs) -> Iterator[Row]:
    for capture, copies, epochs in RECORDINGS:
        name, once = inputs.recording(programs.navgate, capture, epochs)
        yield growth(f"ten times the input, {name} x{10 * copies:,}",
                     *_tenfold(programs, once * copies, status=0))


def false_starts(programs: Programs) -> Iterator[Row]:
    no_frame_found = 1
    for protocol, pattern in inputs.FALSE_STARTS.items():
        data = pattern * (100_000 // len(pattern))
        while _cost_once(programs, data, 1, no_frame_found).cpu_s < 0.05:  # dwarfs the start-up
            data *= 2
        small, large = _tenfold(programs, data, no_frame_found)
        rate = figure(10 * len(data) / 1e6 / large.cpu_s, "MB/s")
        yield growth(f"ten times as many false {protocol} frame starts", small, large, f"{rate}, ")

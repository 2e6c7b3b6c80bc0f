"""navgate convert: its speed, and how its cost grows."""

import os
import re
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean, median

import inputs
import meters
from contenders import Failure, Programs, Stage
from table import NOT_MEASURED, Cost, Row, compare, figure, growth, verdict

RUNS = 3
NO_FRAME_FOUND = 1  # convert's exit status
FALSE_STARTS_MB_PER_S = 5

Commands = dict[str, list[str]]


def _convert(programs: Programs, form: str = "json") -> list[str]:
    return [str(programs.navgate), "convert", "--to", form]


def _cpu_at_exit_s(process: "subprocess.Popen[bytes]", status: int = 0) -> float:
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    cpu_s = meters.cpu_s(process.pid)
    if process.wait() != status:
        raise Failure(f"{process.args!r} ended with status {process.returncode}, not {status}")
    return cpu_s


def _rates(commands: Commands, path: Path) -> dict[str, float]:
    """Each one's MB per CPU second. They take turns, so that a busy spell slows them alike, and
    navgate's short runs are the more numerous."""
    runs: dict[str, list[float]] = {who: [] for who in commands}
    for who in [*commands, *["navgate"] * 9] * RUNS:
        with path.open("rb") as file:
            runs[who].append(_cpu_at_exit_s(subprocess.Popen(
                commands[who], stdin=file, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)))
    return {who: path.stat().st_size / 1e6 / mean(runs[who]) for who in commands}


def _output(command: list[str], path: Path) -> bytes:
    with path.open("rb") as file:
        return subprocess.run(command, stdin=file, capture_output=True, check=True).stdout


def _tpv_counter(modes: bytes) -> Callable[[bytes], int]:
    """gpsd may report one epoch several times over, which counts once."""
    def count(output: bytes) -> int:
        times = re.findall(rb'"class":"TPV"[^\n]*?"mode":[%b],"time":"([^"]+)"' % modes, output)
        return sum(time != before for before, time in zip([b"", *times], times))
    return count


def _require_as_many(what: str, ours: int, peer: str, theirs: int) -> None:
    if not theirs or ours < theirs:
        raise Failure(f"navgate wrote {ours} {what}, and {peer} {theirs}")


def _judged(row: Row, ratio: float, peer: str, required: int) -> Row:
    row.ratio, row.required = f"{figure(ratio)} x {peer}", f"at least {required}"
    row.result = verdict(ratio >= required)
    return row


def _to_json(stage: Stage, recording: inputs.Recording, required: int, counted: str) -> Row:
    name, path = _lay_out(stage, recording)
    commands = {"navgate": _convert(stage.programs), "gpsd": ["gpsdecode", "-j"],
                "socat": ["socat", "-u", "-b65536", "-", "-"]}
    count = _tpv_counter({"fixes": b"23", "epochs": b"0-3"}[counted])
    ours, theirs = (count(_output(commands[who], path)) for who in ("navgate", "gpsd"))
    _require_as_many(f"{counted} of {name}", ours, "gpsdecode", theirs)
    rates = _rates(commands, path)
    row = compare(f"convert to JSON, {name}", "MB/s", rates)
    row.navgate += f", {ours:,} {counted}"
    row.gpsd += f", {theirs:,} {counted}"
    return _judged(row, rates["navgate"] / rates["gpsd"], "gpsd", required)


def _lay_out(stage: Stage, recording: inputs.Recording) -> tuple[str, Path]:
    name, once = recording.load(stage.programs.navgate)
    path = stage.directory / "input"
    path.write_bytes(once * recording.copies)
    return f"{name} x{recording.copies}", path


def _beside(work: str, rates: dict[str, float], peer: str, required: int, count: str) -> Row:
    """For a peer that has no column."""
    row = Row(work, f"{figure(rates['navgate'], 'MB/s')}, {count}")
    return _judged(row, rates["navgate"] / rates[peer], f"{peer} ({figure(rates[peer], 'MB/s')})",
                   required)


def _to_gpx(stage: Stage) -> Row:
    name, path = _lay_out(stage, inputs.NMEA)
    commands = {"navgate": _convert(stage.programs, "gpx"),
                "GPSBabel": ["gpsbabel", "-i", "nmea", "-f", str(path), "-o", "gpx", "-F", "-"]}
    ours, theirs = (_output(command, path).count(b"<trkpt") for command in commands.values())
    _require_as_many(f"points of {name}", ours, "GPSBabel", theirs)
    return _beside(f"convert to GPX, {name}", _rates(commands, path), "GPSBabel", 10,
                   f"{ours:,} points")


def _to_rinex(stage: Stage) -> Row:
    path = inputs.RAW_UBX
    work = f"convert to RINEX, {path.name}"
    if not path.exists():
        return Row(work, NOT_MEASURED, result="no recording here")
    files = [stage.directory / name for name in ("navgate.obs", "convbin.obs")]
    commands = {"navgate": [*_convert(stage.programs, "rinex"), "-o", str(files[0]), str(path)],
                "convbin": ["convbin", "-r", "ubx", "-v", "3.04", "-od", "-os", "-f", "6",
                            "-o", str(files[1]), str(path)]}
    rates = _rates(commands, path)
    ours, theirs = (file.read_bytes().count(b"\n> ") for file in files)
    _require_as_many(f"epochs of {path.name}", ours, "convbin", theirs)
    return _beside(work, rates, "convbin", 2, f"{ours:,} epochs")


def speed(programs: Programs) -> Iterator[Row]:
    with Stage(programs) as stage:
        yield _to_json(stage, inputs.NMEA, 25, "fixes")
        yield _to_json(stage, inputs.SIRF, 20, "fixes")
        # gpsd makes fixes of the solutions that this receiver disowns with gnssFixOK.
        yield _to_json(stage, inputs.UBX, 15, "epochs")
        yield _to_gpx(stage)
        yield _to_rinex(stage)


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
    small, large = (Cost(mean(run.cpu_s for run in runs), mean(run.private_mib for run in runs))
                    for runs in meters.in_turns(lambda: _cost_once(programs, data, 1, status),
                                                lambda: _cost_once(programs, data, 10, status),
                                                RUNS))
    return small, large


def input_growth(programs: Programs) -> Iterator[Row]:
    for recording in (inputs.NMEA, inputs.SIRF):
        name, once = recording.load(programs.navgate)
        yield growth(f"ten times the input, {name} x{10 * recording.copies:,}",
                     *_tenfold(programs, once * recording.copies, status=0))


def _repeated(pattern: bytes) -> bytes:
    """Enough to dwarf the start-up."""
    return pattern * (1_000_000 // len(pattern))


def _false_start_rate(programs: Programs, pattern: bytes) -> float:
    data = _repeated(pattern)
    return len(data) / 1e6 / median(_cost_once(programs, data, 1, NO_FRAME_FOUND).cpu_s
                                    for _ in range(RUNS))


def false_starts(programs: Programs) -> Iterator[Row]:
    slowest = sorted(min((_false_start_rate(programs, pattern), kind, pattern)
                         for pattern in patterns) for kind, patterns in inputs.FALSE_STARTS.items())
    rate, worst, pattern = slowest[0]
    others = ", ".join(f"{kind} {figure(rate)}" for rate, kind, _ in slowest[1:])
    yield Row(f"false frame starts, at worst {worst}", f"{figure(rate, 'MB/s')} ({others})",
              required=f"at least {FALSE_STARTS_MB_PER_S} MB/s",
              result=verdict(rate >= FALSE_STARTS_MB_PER_S))
    yield growth(f"ten times as many false {worst} frame starts",
                 *_tenfold(programs, _repeated(pattern), NO_FRAME_FOUND))

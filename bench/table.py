"""The results, as a Markdown table."""

from dataclasses import astuple, dataclass

NOT_MEASURED = "-"


@dataclass
class Row:
    work: str
    navgate: str
    gpsd: str = NOT_MEASURED
    socat: str = NOT_MEASURED
    ratio: str = ""
    required: str = ""
    result: str = ""


def figure(value: float, unit: str = "") -> str:
    """Three significant digits, or all of those before the point."""
    digits = 0 if value >= 99.95 or value == 0 else 1 if value >= 9.995 else 2
    return f"{value:,.{digits}f} {unit}".strip()


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def compare(work: str, unit: str, values: dict[str, float]) -> Row:
    """A row with each contender's value in its column."""
    return Row(work, **{name: figure(value, unit) for name, value in values.items()})


@dataclass
class Cost:
    cpu_s: float
    private_mib: float


def growth(work: str, small: Cost, large: Cost, detail: str = "") -> Row:
    """Ten times the work. Time is given a fifth more than that, which is the noise of two runs."""
    time, memory = large.cpu_s / small.cpu_s, large.private_mib / small.private_mib
    return Row(work, detail + figure(large.private_mib, "MiB"),
               ratio=f"time x{time:.1f}, memory x{memory:.1f}", required="linear",
               result=verdict(time <= 12 and memory <= 10))


def markdown(rows: list[Row]) -> str:
    heading = ("work", "navgate", "gpsd", "socat", "ratio", "required", "result")
    lines = [heading, ("---",) * len(heading), *map(astuple, rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)

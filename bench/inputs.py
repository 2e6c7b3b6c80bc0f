"""The bytes that the contenders are given."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

CAPTURES = Path(__file__).resolve().parents[2] / "shared" / "captures"

# Each is repeated. All claim a long frame and pass every test but the last, to cost the most.
FALSE_STARTS = {
    "NMEA": b"!AAA",
    "SiRF and OSP": bytes.fromhex("A0A2 07FC B0B3"),
    "SBP": bytes.fromhex("55 FF"),
    "UBX": bytes.fromhex("B562 0101 F007"),
    "RTCM 3": bytes.fromhex("D3 03"),
}

# Which of the simulator's sentences an epoch has, by how they start.
FULL_SKY = (b"$",)
GPS_ONLY = (b"$GNGGA", b"$GPGSV", b"$GNRMC")


@dataclass
class Epoch:
    sentences: bytes
    tpv: bytes  # a part of the epoch's TPV report that no other report has

    def proof(self, contender: str) -> bytes:
        """What shows that a client has this epoch's fix."""
        last_sentence = self.sentences[self.sentences.rindex(b"$"):]
        return last_sentence if contender == "socat" else self.tpv


def simulate(navgate: Path, protocol: str, count: int, rate_hz: int = 1) -> bytes:
    command = [str(navgate), "sim", "--protocol", protocol, "--stdout", "--count", str(count),
               "--rate", str(rate_hz), "--start", "2024-05-17T12:00:00Z"]
    return subprocess.run(command, capture_output=True, check=True).stdout


def _epoch(sentences: list[bytes], kinds: tuple[bytes, ...]) -> Epoch:
    clock = sentences[0].split(b",")[1]
    kept = [sentence for sentence in sentences if sentence.startswith(kinds)]
    # gpsd reports on RMC. With that last, every contender has to wait for the whole epoch.
    kept.sort(key=lambda sentence: sentence.startswith(b"$GNRMC"))
    return Epoch(b"".join(kept), b'"mode":3,"time":"2024-05-17T%b:%b:%bZ"'
                 % (clock[:2], clock[2:4], clock[4:]))


def nmea_epochs(navgate: Path, count: int, rate_hz: int = 1,
                kinds: tuple[bytes, ...] = FULL_SKY) -> list[Epoch]:
    epochs = re.split(rb"(?=\$GNGGA)", simulate(navgate, "nmea", count, rate_hz))[1:]
    return [_epoch(epoch.splitlines(keepends=True), kinds) for epoch in epochs]


def recording(navgate: Path, capture: str, epochs: int) -> tuple[str, bytes]:
    """A real receiver's recording and its name; failing that, so many simulated epochs."""
    if (CAPTURES / capture).exists():
        return Path(capture).name, (CAPTURES / capture).read_bytes()
    protocol = Path(capture).parent.name
    return f"simulated {protocol} (no recording here)", simulate(navgate, protocol, epochs)

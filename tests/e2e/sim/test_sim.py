"""navgate sim: what it sends, read back by gpsd's decoder and by ours."""

import datetime
import json
import math
import shutil
import subprocess

import pytest

from harness import run

PROTOCOLS = ["sirf", "osp", "nmea", "sbp", "ubx", "ubx8"]
START = "2024-05-17T12:00:00Z"


def record(protocol, count, *options, start=START):
    result = run("sim", "--protocol", protocol, "--stdout", "--count", count, "--start", start,
                 *options)
    assert (result.returncode, result.stderr) == (0, b"")
    return result.stdout


def reports(output, kind):
    return [report for report in map(json.loads, output.splitlines()) if report["class"] == kind]


def converted(recording, kind="TPV"):
    result = run("convert", "--to", "json", stdin=recording)
    assert b" 0 bytes skipped" in result.stderr
    return reports(result.stdout, kind)


def metres_between(a, b):
    return 111_300 * math.hypot(a["lat"] - b["lat"],
                                (a["lon"] - b["lon"]) * math.cos(math.radians(a["lat"])))


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_every_protocol_tells_of_the_same_drive(protocol):
    fixes = converted(record(protocol, 120, "--at", "-33.9,151.2"))
    truth = converted(record("sbp", 120, "--at", "-33.9,151.2"))
    assert len(fixes) == 120 and metres_between(fixes[0], {"lat": -33.9, "lon": 151.2}) < 0.02
    for fix, true in zip(fixes, truth):
        assert (fix["time"], fix["mode"]) == (true["time"], 3)
        assert metres_between(fix, true) < 0.02
        assert fix["altHAE"] == pytest.approx(true["altHAE"], abs=0.02)
        assert fix["speed"] == pytest.approx(true["speed"], abs=0.02)


@pytest.mark.skipif(not shutil.which("gpsdecode"), reason="gpsdecode is not installed")
@pytest.mark.parametrize("protocol", ["sirf", "osp", "nmea", "ubx", "ubx8"])
def test_gpsd_reads_the_same_track(protocol):
    now = datetime.datetime.now(datetime.timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")
    recording = record(protocol, 100, start=now)
    decoded = subprocess.run(["gpsdecode", "-j"], input=recording, capture_output=True, check=True)
    theirs = {tpv.get("time"): tpv for tpv in reports(decoded.stdout, "TPV")}
    for fix in converted(recording)[2:]:
        other = theirs[fix["time"]]
        assert other["mode"] == 3 and metres_between(fix, other) < 1.5
        assert other["speed"] == pytest.approx(fix["speed"], abs=0.15)

    def gps_in_view(sky):
        return {s["PRN"]: s["el"] for s in sky["satellites"] if s["PRN"] <= 32 and s.get("ss")}
    # Newer gpsd also sends SKY with the DOPs alone.
    their_skies = [sky for sky in reports(decoded.stdout, "SKY") if "satellites" in sky]
    assert gps_in_view(their_skies[-1]) == pytest.approx(
        gps_in_view(converted(recording, "SKY")[-1]), abs=1)


@pytest.mark.parametrize("protocol, constellations", [
    ("sirf", {0, 1}), ("osp", {0, 1, 6}), ("nmea", {0, 1, 2, 3, 6}), ("sbp", {0, 1, 2, 3, 6})])
def test_the_sky_moves(protocol, constellations):
    skies = converted(record(protocol, 121, "--rate", 0.1), "SKY")
    first, last = ({s["PRN"]: s.get("el") for s in sky["satellites"] if s["gnssid"] != 1}
                   for sky in (skies[0], skies[-1]))
    assert {s["gnssid"] for s in skies[-1]["satellites"]} == constellations
    assert 3 < max(abs(first[prn] - last[prn]) for prn in first.keys() & last.keys()) < 15


def test_osp_names_glonass_by_channel_in_its_old_messages():
    frames = {frame["name"]: frame["fields"] for frame in
              map(json.loads, run("decode", stdin=record("osp", 1)).stdout.splitlines())}
    tracked = [channel["svid"] for channel in frames["measured_tracker"]["channels"]]
    used = frames["measured_navigation"]["svids"]
    assert len(tracked) == len(used) == 18 and set(used) - {0} <= set(tracked)
    assert len([svid for svid in used if 70 <= svid <= 83]) >= 4


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_run_through_a_leap_second_is_reproducible(protocol):
    recording = record(protocol, 6, "--rate", 2, start="2016-12-31T23:59:59")
    assert recording == record(protocol, 6, "--rate", 2, start="2016-12-31T23:59:59.0Z")
    assert [fix["time"][17:21] for fix in converted(recording)] == [
        "59.0", "59.5", "60.0", "60.5", "00.0", "00.5"]


@pytest.mark.parametrize("arguments, complaint", [
    ("--stdout", "--protocol"),
    ("--protocol tsip --stdout", "not 'tsip'"),
    ("--protocol osp", "exactly one of"),
    ("--protocol osp --stdout --pty link", "exactly one of"),
    ("--protocol osp --stdout --rate nan", "0.1 to 100"),
    ("--protocol osp --stdout --count 0", "--count"),
    ("--protocol osp --stdout --at 91,0", "LAT,LON"),
    ("--protocol osp --stdout --start 2024-02-30T00:00:00Z", "--start"),
    ("--protocol osp --stdout --start 2024-02-03T00:00:00+01:00", "--start"),
    ("--protocol osp --stdout --baud 9600", "needs --pty"),
    ("--protocol osp --stdout --port usb", "only one port"),
    ("--port spi --protocol ubx --stdout", "uart1, uart2 or usb, not 'spi'"),
    ("--protocol ubx8 --pty link --port USB --baud 9600", "has no speed"),
    ("--protocol osp --listen 70000", "--listen"),
    ("--protocol osp --stdout extra", "'extra'"),
])
def test_wrong_usage_names_the_cause(arguments, complaint, tmp_path):
    result = run("sim", *arguments.split(), cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, b"")
    assert complaint in result.stderr.decode()

"""What an [rtcm] output sends, and what it says about it."""

import math
import re
import urllib.request

import pytest

import harness
import rtcm
import wire
from raw_makers import convert
from raw_readers import convbin, read_rinex, solve
from stations import (POSITION, ecef, kinds_of, measured, own_epoch, own_position, position_of,
                      read_frame, status, wait_output)

ELSEWHERE = "48.2, 11.6, 500"


@pytest.fixture
def served(base, connect):
    """served(keys) is a base on a plain port, with `rover` reading that."""
    def start(keys="", **options):
        port = harness.free_port()
        process = base(f"address = {port}\n{keys}", **options)
        process.port, process.rover = port, connect(port).file
        wait_output(clients=1)
        return process
    return start


@pytest.mark.parametrize("keys, kinds", [("", [1077, 1097]), ("messages = MSM4", [1074, 1094])])
def test_it_is_made_from_measurements_and_rtklib_reads_it(keys, kinds, served, repeat, tmp_path):
    run = served(f"position = {POSITION}\nstation = 77\n{keys}")
    run.line.write(b"".join(measured(second) for second in range(4)))
    frames = [read_frame(run.rover) for _ in range(7)]
    assert kinds_of(b"".join(frames)) == [1005, *kinds * 3]
    assert position_of(frames[0]) == (77, pytest.approx(ecef(POSITION), abs=1e-4))
    epochs = read_rinex(convbin(tmp_path, "rtcm3", b"".join(frames))[0])
    assert [epoch["G05", "2L"].range for epoch in epochs.values()] == pytest.approx(
        [2.1e7 + 1, 2.1e7 + 2, 2.1e7 + 3], abs=0.02)
    repeat(run.line, lambda second: measured(4 + second))  # a base that has stopped is a problem
    wait_output(observations="made", has_position=True, problem=None)


def test_the_receivers_own_is_passed_on_and_none_is_made(served):
    run = served()
    own = [own_position(5) + own_epoch(5, second, (1074, 1094)) for second in range(4)]
    run.line.write(b"".join(measured(second) + wire.nmea_epoch(second) + own[second]
                            for second in range(4)))
    assert run.rover.read(sum(map(len, own))) == b"".join(own)
    output = wait_output(observations="passed on", stream_bytes=sum(map(len, own)))
    assert output["position"] == {"from": "receiver", "lat": pytest.approx(48.1173, abs=1e-8),
                                  "lon": pytest.approx(11.5167, abs=1e-8),
                                  "altHAE": pytest.approx(592.3, abs=1e-3)}
    assert status()["receivers"][0]["protocol"] != "rtcm3"


def test_without_passthrough_it_is_always_made(served):
    run = served("passthrough = no")
    run.line.write(b"".join(measured(second) + own_epoch(5, second) for second in range(3)))
    assert kinds_of(b"".join(read_frame(run.rover) for _ in range(6))) == [1077, 1097] * 3


def test_a_reload_that_ends_passthrough_leaves_no_gap_and_none_of_its_own(served, tmp_path):
    run = served()
    run.line.write(own_position(5) + own_epoch(5, 0))
    wait_output(observations="passed on")
    path = tmp_path / "base.conf"
    path.write_text(path.read_text() + "passthrough = no\n")
    assert run.reload()
    run.line.write(measured(1))
    assert kinds_of(b"".join(read_frame(run.rover) for _ in range(4))) == [1005, 1074, 1077, 1097]


def test_a_given_position_replaces_its_own_and_a_wrong_one_is_pointed_out(served, connect):
    run = served(f"position = {ELSEWHERE}")
    run.line.write(own_position(5) + own_epoch(5, 0))
    given = read_frame(run.rover)
    assert position_of(given) == (5, pytest.approx(ecef(ELSEWHERE), abs=1e-4))
    assert read_frame(run.rover) == own_epoch(5, 0)
    assert read_frame(connect(run.port).file) == given, "a late rover waits for the position"
    run.wait_log(r"'position' is 11\d{3} m from where base finds itself")
    assert b"48.200000000 11.600000000 500.0000 m (given)" in harness.run("ctl", "status").stdout


def test_a_reload_keeps_the_rovers_and_sends_them_the_new_position(served, tmp_path):
    run = served(f"position = {POSITION}")
    run.line.write(own_epoch(5, 0))
    assert kinds_of(read_frame(run.rover) + read_frame(run.rover)) == [1005, 1074]
    path = tmp_path / "base.conf"
    path.write_text(path.read_text().replace(POSITION, ELSEWHERE))
    assert run.reload()
    run.line.write(own_epoch(5, 1))
    assert position_of(read_frame(run.rover))[1] == pytest.approx(ecef(ELSEWHERE), abs=1e-4)


def test_without_a_position_it_says_so_and_sends_none(served, repeat):
    run = served()
    repeat(run.line, lambda second: measured(second) + wire.nmea_epoch(second % 60))
    assert set(kinds_of(b"".join(read_frame(run.rover) for _ in range(6)))) == {1077, 1097}
    assert "no base position (1005) is sent" in wait_output(has_position=False)["problem"]
    run.wait_log("base has no surveyed position.*set 'position")


def test_a_receiver_that_sends_only_rtcm_is_healthy(gateway, pty, repeat, connect):
    line = pty()
    run = gateway(line.path, outputs=["rtcm", "http", "gpsd"])
    watcher = connect(run.ports["gpsd"]).watch()
    repeat(line, lambda second: own_position(5) + own_epoch(5, second))
    watcher.report("DEVICE", lambda device: device.get("driver") == "RTCM104V3")
    (receiver,) = status()["receivers"]
    assert (receiver["state"], receiver["protocol"]) == ("receiving", "rtcm3")
    assert "problem" not in receiver and "decodes" not in run.log
    site = f"http://127.0.0.1:{run.ports['http']}"
    with urllib.request.urlopen(f"{site}/healthz") as health:
        assert health.status == 200
    with urllib.request.urlopen(f"{site}/metrics") as reply:
        metrics = reply.read().decode()
    assert 'navgate_output_base_has_position{output="rtcm",type="rtcm"} 1\n' in metrics
    assert re.search(r"(?m)^navgate_output_stream_bytes_total\{.*\} [1-9]", metrics)


def test_a_spare_never_gets_the_first_receivers_position(served, repeat):
    run = served(f"position = {POSITION}", receivers=("roof", "spare"))
    roof, spare = run.ptys
    roof.write(own_epoch(1, 0))
    assert position_of(read_frame(run.rover))[0] == 1
    assert read_frame(run.rover) == own_epoch(1, 0)
    roof.unplug()
    repeater = repeat(spare, lambda second: own_epoch(2, second))
    assert "held back" in wait_output(following="spare")["problem"]
    repeater.stop()
    spare.write(own_position(2, ELSEWHERE) + own_epoch(2, 1000))
    assert read_frame(run.rover) == own_position(2, ELSEWHERE)
    while (frame := read_frame(run.rover)) != own_epoch(2, 1000):
        assert frame == own_position(2, ELSEWHERE)


def stream_from(recording, line, file):
    """Plays it, and reads the output's file only once no frame is on its way into that."""
    line.write(recording)
    harness.wait_for(lambda: status()["receivers"][0]["counters"]["bytes"] == len(recording),
                     "the recording to be read")
    size = wait_output(has_position=True)["stream_bytes"]
    harness.wait_for(lambda: file.exists() and file.stat().st_size == size, "the whole stream")
    return file.read_bytes()


def test_a_piksis_recording_is_served_with_its_surveyed_position(gateway, pty, capture, tmp_path):
    recording = capture("sbp/roundtrip.sbp")
    whole = harness.run("convert", "--to", "rtcm3", recording).stdout
    line, file = pty(), tmp_path / "base.rtcm"
    gateway(f"{line.path}@115200", "--rtcm", f"file:{file}")
    harness.wait_for(lambda: status()["receivers"][0]["state"] != "absent", "the port")
    assert set(kinds_of(stream_from(recording.read_bytes(), line, file))) == set(kinds_of(whole))


def test_our_msm4_as_base_and_our_rinex_as_rover_fix_every_epoch(base, capture, tmp_path):
    data, file = capture("sbp/roundtrip.sbp").read_bytes(), tmp_path / "base.rtcm"
    run = base(f"address = file:{file}\nmessages = msm4, ephemerides\npassthrough = no")
    stream = stream_from(data, run.line, file)
    assert kinds_of(stream).count(1124) == 47
    station, orbits = convbin(tmp_path, "rtcm3", stream, "2020/03/25 03:24:58")
    rows = solve(tmp_path, "-p 2 -a", convert("rinex", data), station, orbits)
    assert [row[3] for row in rows] == [1] * 47
    assert max(math.hypot(*row[:3]) for row in rows) < 0.01


@pytest.mark.parametrize("keys, complaint", [
    ("position = 1, 2, 3", "address"),
    ("address = 2101\nposition = 48, 11", "expected LAT, LON, HEIGHT"),
    ("address = 2101\nmessages = msm4, msm7", "either msm4 or msm7"),
    ("address = 2101\nstation = 4096", "4095"),
    ("address = 2101\nwritable = yes", "cannot be writable"),
    ("address = ntrip-listen://2101", "mountpoint is missing"),
    ("address = ntrip-listen://2101/A;B", "cannot have"),
    ("address = ntrip-listen://hunter2@2101/A", "a login needs"),
    ("address = ntrip1://hunter2@localhost/A", "NTRIP 1 needs a password"),
    ("address = ntrip://me:hunter2@localhost:0/A", "port"),
    ("address = ntrip://me:hunter2@localhost/A\npassword_file = base.conf", "password once"),
    ("address = ntrip://localhost/A\nca_file = base.conf", "no TLS")])
def test_mistakes_are_named(keys, complaint, tmp_path):
    (tmp_path / "base.conf").write_text(f"[receiver]\nsource = /dev/null\n[rtcm]\n{keys}\n")
    result = harness.run("check", tmp_path / "base.conf")
    assert result.returncode == 2 and complaint in result.stderr.decode()
    assert b"hunter2" not in result.stdout + result.stderr


@pytest.mark.parametrize("place", ["2101", ":2101", "", "127.0.0.1"])
def test_our_caster_is_on_loopback_unless_told_otherwise(place, tmp_path):
    (tmp_path / "base.conf").write_text(f"[rtcm]\naddress = ntrip-listen://me:hunter2@{place}/A\n")
    shown = harness.run("check", tmp_path / "base.conf").stdout.decode()
    assert "rtcm: listens on ntrip-listen://127.0.0.1:2101/A, with a login" in shown
    assert "hunter2" not in shown


def test_the_rtcm_between_a_ubloxs_frames_passes_byte_for_byte(served, capture):
    recording = capture("../ubx/gpsd/ublox-zed-f9r.log").read_bytes()
    own = b""
    for start in re.finditer(rb"\xD3[\0-\3]", recording):
        size = 6 + int.from_bytes(recording[start.start() + 1:][:2], "big")
        frame = recording[start.start():][:size]
        own += frame if rtcm.crc(frame[:-3]) == frame[-3:] else b""
    assert {1006, 1075, 1019} <= set(kinds_of(own))
    run = served()
    run.line.write(recording)
    assert run.rover.read(len(own)) == own
    wait_output(stream_bytes=len(own), has_position=True)

"""SBP out is what SBP in was, and other receivers give what Swift's tools need."""

import collections
import io
import math
import struct

import pytest

import harness
import wire

TIME, UTC, DOPS, ECEF, LLH, VELOCITY = 0x0102, 0x0103, 0x0208, 0x0209, 0x020A, 0x020E
HEADING, AGE, LLH_COV, VELOCITY_COV, EULER = 0x020F, 0x0210, 0x0211, 0x0212, 0x0221
ECEF_VELOCITY, HEARTBEAT = 0x020D, 0xFFFF
TOW = 216018000
UNKNOWN = pytest.approx(65.535 ** 2)


def frames(data):
    file = io.BytesIO(data)
    return list(iter(lambda: wire.read_sbp(file) if file.tell() < len(data) else None, None))


def convert(data, *options):
    return harness.run("convert", "--to", "sbp", *options, stdin=data).stdout


def solution(step, sender=0x1234, mode=6):
    """As a Piksi Multi has it: accuracies are semi-major axes, and velocity has its own count."""
    tow, place = TOW + 100 * step, (48.0, 11.0, 500.0)
    covariance = (0.25, 0.0625, 0.125, 0.5, -0.25, 2.0)
    return b"".join(wire.sbp(kind, payload, sender) for kind, payload in (
        (TIME, struct.pack("<HIiB", 2304, tow, 0, 2)),
        (LLH, struct.pack("<I3dHHBB", tow, *place, 717, 1414, 15, mode)),
        (VELOCITY, struct.pack("<I3iHHBB", tow, -3, 8, 5, 92, 205, 11, 2)),
        (ECEF_VELOCITY, struct.pack("<I3iHBB", tow, -2, 7, -6, 209, 11, 2)),
        (DOPS, struct.pack("<I5HB", tow, 169, 147, 84, 71, 129, 0x80 | mode)),
        (LLH_COV, struct.pack("<I3d6fBB", tow, *place, *covariance, 15, mode)),
        (VELOCITY_COV, struct.pack("<I3i6fBB", tow, -3, 8, 5, *covariance, 11, 2)),
        (HEADING, struct.pack("<IIBB", tow, 123456, 7, 3))))


def test_nothing_changes_on_the_way_through_the_model():
    assert set(frames(solution(0))) <= set(frames(convert(solution(0))))


def test_attitude_keeps_its_accuracies():
    euler = wire.sbp(EULER, struct.pack("<I3i3fB", TOW, 1500000, -2500000, -90000000, 1, 2, 3, 1))
    made = frames(convert(wire.sbp_epoch(0, 48, 11) + euler))
    assert [frame for frame in made if frame[0] in (EULER, HEADING)] == frames(euler)


def test_a_recording_that_has_everything_passes_through_unchanged(capture):
    recording = capture("sbp/imu.sbp").read_bytes()
    passed = convert(recording, "--passthrough")
    assert passed in recording and len(frames(passed)) == 7056


def made_of(*sentences):
    data = wire.nmea_epoch(0) + b"".join(map(wire.nmea, sentences))
    return {kind: payload for kind, _, payload in frames(convert(data))}


def test_gst_becomes_the_covariances_that_swifts_tools_wait_for():
    made = made_of(f"GPGST,120000.00,1.0,2.0,1.0,45.0,{math.sqrt(2.5)},{math.sqrt(2.5)},3.0")
    for kind, at in {TIME: 2, UTC: 1, LLH_COV: 0, VELOCITY: 0, VELOCITY_COV: 0, DOPS: 0,
                     AGE: 0}.items():
        assert struct.unpack_from("<I", made[kind], at) == (TOW,)
    assert struct.unpack("<4x3d6fxB", made[LLH_COV]) == pytest.approx(
        (48.1173, 11.5166667, 592.3, 2.5, 1.5, 0, 2.5, 0, 9, 1))
    assert made[VELOCITY_COV][:16] == made[VELOCITY][:16]
    assert struct.unpack("<16x6fxB", made[VELOCITY_COV]) == (UNKNOWN, 0, 0, UNKNOWN, 0, UNKNOWN, 1)


def test_a_dop_is_no_accuracy():
    made = made_of("GPGSA,A,3,01,02,03,04,,,,,,,,,2.5,1.3,2.1")
    assert LLH_COV not in made and VELOCITY_COV not in made
    assert struct.unpack_from("<HH", made[LLH], 28) == (65535, 65535)


def test_heading_and_attitude_are_made():
    made = made_of("GPHDT,271.5,T")
    assert struct.unpack("<IIxB", made[HEADING]) == (TOW, 271500, 4) and EULER not in made
    made = made_of("PASHR,120000.00,271.50,T,1.50,-2.50,0.0,0.1,0.1,0.2,1,1")
    assert struct.unpack("<I3i12xB", made[EULER]) == (TOW, 1500000, -2500000, -88500000, 1)


def test_a_lost_attitude_is_told_with_every_fix():
    data = (wire.nmea_epoch(0) + wire.nmea_epoch(1) + wire.nmea("PASHR,120001.00,271.5,T,1.5,-2.5")
            + wire.nmea_epoch(2) + wire.nmea_epoch(3))
    assert [struct.unpack("<I24xB", payload) for kind, _, payload in frames(convert(data))
            if kind == EULER] == [(TOW + 1000, 1), (TOW + 2000, 0), (TOW + 3000, 0)]


def test_live_failover_and_a_rate_limit_pass_whole_epochs(gateway, pty, connect, tmp_path):
    main, spare, port, gpsd = pty("main"), pty("spare"), harness.free_port(), harness.free_port()
    (tmp_path / "navgate.conf").write_text(
        f"[receiver main]\nsource={main.path}\n[receiver spare]\nsource={spare.path}\n"
        f"[sbp]\naddress={port}\nmax_rate=5\n[gpsd]\naddress={gpsd}\n")
    gateway("--config", tmp_path / "navgate.conf")
    robot, watcher = connect(port), connect(gpsd).watch()
    robot.until(lambda: wire.read_sbp(robot.file), lambda frame: frame[0] == HEARTBEAT)
    for step in range(7):
        for line, sender, mode in ((main, 1, 6 if step < 4 else 0), (spare, 2, 6)):
            line.write(solution(step, sender, mode))
            watcher.report("TPV", lambda tpv: "time" in tpv)
    own = {kind for kind, _, _ in frames(solution(0))}
    expected = frames(solution(0, 1) + solution(2, 1) + solution(4, 2) + solution(6, 2))
    heard, added = [], collections.Counter()
    while len(heard) < len(expected):
        frame = wire.read_sbp(robot.file)
        if frame[1] in (1, 2) and frame[0] in own:
            heard.append(frame)
        elif frame[1] == 1:
            added[frame[0]] += 1
    assert heard == expected
    assert (added[UTC], added[ECEF], added[AGE]) == (2, 2, 2)

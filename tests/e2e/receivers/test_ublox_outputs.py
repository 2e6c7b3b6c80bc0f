"""A u-blox that speaks UBX, as the outputs' own clients see it."""

import itertools
import json
import struct

import pytest

import harness
import web
import wire
from clocks import slow_clock
from ubx import CAPTURES, frames_in, ubx, ubx_epoch

pytest_plugins = ["mqtt_fixtures"]


@pytest.mark.skipif(not CAPTURES.is_dir(), reason="../shared is absent")
def test_a_zed_f9p_shows_as_rtk_float_everywhere(gateway, pty, connect, mosquitto, cgps):
    line, broker = pty(), mosquitto()
    heard = broker.subscribe()
    served = gateway(f"gps={line.path}", "--name", "van", "--mqtt",
                     f"mqtt://127.0.0.1:{broker.port}", outputs=["gpsd", "nmea", "sbp", "http"])
    nmea, sbp = connect(served.ports["nmea"]), connect(served.ports["sbp"])
    watcher = connect(served.ports["gpsd"]).watch()
    screen = cgps(f"localhost:{served.ports['gpsd']}")
    harness.wait_for(lambda: all(output.get("clients") for output in web.status(served)["outputs"]
                                 if output["type"] in ("nmea", "sbp")), "the clients")
    frames = itertools.cycle(frames_in((CAPTURES / "gpsd/ublox-zed-f9p-rtk.log").read_bytes()))

    def play_an_epoch_and_look():
        epoch = b""
        for kind, frame in frames:
            epoch += frame
            if kind == 0x0161:
                line.write(epoch)
                text = screen()
                return all(part in text for part in ("RTK", "Used", "47.12909"))

    harness.wait_for(play_an_epoch_and_look, "RTK and the position in cgps")
    assert watcher.fix()["status"] == 4  # cgps 3.22 has one word for float and fixed
    assert nmea.sentence("GGA", lambda fields: fields[2])[6] == "5"
    _, _, position = sbp.until(lambda: wire.read_sbp(sbp.file),
                               lambda frame: frame[0] == 0x020A and frame[2][-1])
    assert position[-1] & 7 == 3
    assert struct.unpack_from("<d", position, 4)[0] == pytest.approx(47.12909, abs=1e-5)
    assert heard.wait("navgate/van/gps/fix", lambda tpv: tpv["mode"] == 3)["status"] == 4


def test_ubx_beside_nmea_is_one_fix_an_epoch_from_a_u_blox(gateway, pty, connect):
    line = pty()
    served = gateway(line.path, outputs=["gpsd", "http"])
    client = connect(served.ports["gpsd"]).watch()
    version = b"ROM CORE 3.01".ljust(30, b"\0") + b"00080000\0\0" + b"MOD=NEO-M8N".ljust(30, b"\0")
    line.write(ubx(0x0A04, version))
    for second in range(5):
        epoch = ubx_epoch(second)
        line.write(epoch[:100] + wire.nmea_epoch(second) + epoch[100:])
        tpv = client.fix()
        assert (wire.second_of(tpv), tpv["eph"]) == (second, 1.8)
    client.send("?DEVICES;")
    [device] = client.report("DEVICES")["devices"]
    assert (device["driver"], device["subtype"]) == (
        "u-blox", "MOD=NEO-M8N, SW ROM CORE 3.01, HW 00080000")
    assert served.log.count("receiving") == 1


def test_on_appear_waits_for_the_ubx_behind_the_nmea(gateway, pty, tmp_path):
    line, config = pty(), tmp_path / "navgate.conf"
    config.write_text(f"[receiver gps]\nsource = {line.path}\non_appear = reset hot\n")
    served = gateway("--config", config, outputs=["gpsd"], env=slow_clock())
    line.write(wire.nmea_epoch(0))
    served.wait_log("receiving nmea")
    line.write(ubx_epoch(0))
    assert harness.wait_for(line.read, "the command") == ubx(0x0604, bytes([0, 0, 2, 0]))


def test_time_only_is_a_fix_in_every_format():
    def convert(to):
        return harness.run("convert", "--to", to, stdin=ubx_epoch(0, fix_type=5)).stdout
    assert json.loads(convert("json").splitlines()[0]).items() >= {"mode": 3, "status": 7}.items()
    assert b",E,1,12," in convert("nmea")

"""gpsd's own clients, as Debian ships them."""

import json
import os
import pathlib
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import wire
from harness import wait_for

SKY = (wire.nmea("GPGSA,A,3,05,07,,,,,,,,,,,2.5,1.3,2.1")
       + wire.nmea("GPGSV,1,1,03,05,40,083,46,07,12,300,31,46,30,200,"))


class Played:
    """A gateway whose receiver sends an epoch each time that a test looks for something."""

    def __init__(self, gateway, pty):
        self.line, self.second = pty(), 0
        self.port = gateway(self.line.path, outputs=["gpsd"]).ports["gpsd"]
        self.server = f"localhost:{self.port}"

    def until(self, condition, what):
        def step():
            self.second += 1
            self.line.write(wire.nmea_epoch(self.second) + SKY)
            return condition()
        return wait_for(step, what)


@pytest.fixture
def played(gateway, pty):
    return Played(gateway, pty)


def test_gpspipe_json(played, spawn):
    pipe = spawn("gpspipe", "-w", played.server)
    tpv = played.until(lambda: [text for text in pipe.lines if '"lat"' in text], "a fix")[0]
    assert json.loads(tpv)["lat"] == 48.1173


@pytest.mark.parametrize("mode", ["-r", "-R"])
def test_gpspipe_shows_an_nmea_receivers_own_sentences(played, spawn, mode):
    pipe = spawn("gpspipe", mode, played.server)
    played.until(lambda: SKY in pipe.stdout, "the sentences")
    assert b"$GN" not in pipe.stdout[pipe.stdout.index(SKY):]


def test_gpspipe_makes_nmea_of_a_binary_receiver_or_shows_its_bytes(gateway, sim, spawn):
    server = f"localhost:{gateway(sim('sirf', '--rate', 5).path, outputs=['gpsd']).ports['gpsd']}"
    cooked, raw = spawn("gpspipe", "-r", server), spawn("gpspipe", "-R", server)
    wait_for(lambda: re.search(rb"\$GNGGA,[\d.]+,\d", cooked.stdout), "a GGA with a position")
    wait_for(lambda: b"\xB0\xB3\xA0\xA2" in raw.stdout, "SiRF frames")


def test_gpxlogger(played, spawn, tmp_path):
    track = tmp_path / "track.gpx"
    logger = spawn("gpxlogger", "-e", "sockets", "-f", track, played.server)
    played.until(lambda: track.exists() and track.read_text().count("</trkpt>") >= 3, "points")
    logger.stop()
    point = ElementTree.parse(track).find(".//{*}trkpt")
    assert (float(point.get("lat")), float(point.find("{*}ele").text)) in (
        (48.1173, 545.4), (48.1173, 592.3))


def shows(screen, *patterns):
    """cgps draws its windows one after another, so any one may be there before the others."""
    text = screen()
    return all(re.search(pattern, text) for pattern in patterns)


def test_cgps(played, cgps):
    screen = cgps(played.server)
    played.until(lambda: shows(screen, r"48\.11730000 N", "3D FIX", "SB", "Seen +3/Used +2"),
                 "the position and the sky")


def test_cgps_shows_a_sirfstarv_recording(gateway, pty, cgps, capture):
    line, data = pty(), capture("osp/sirfstarv.log").read_bytes()[:9000]
    screen = cgps(f"localhost:{gateway(line.path, outputs=['gpsd']).ports['gpsd']}")
    wait_for(lambda: line.write(data) or shows(screen, "Seen 23", r"44\.0687", r"121\.3141"),
             "the position and the sky")


def test_python_gps(played, spawn):
    pytest.importorskip("gps")
    client = spawn(sys.executable, "-u", "-c", f"""
import gps
session = gps.gps(port={played.port}, mode=gps.WATCH_ENABLE)
for _ in session:
    print(session.fix.mode, session.fix.latitude, session.satellites_used, len(session.satellites))
""")
    played.until(lambda: "3 48.1173 2 3" in client.lines or client.log, "a fix")
    assert client.log == ""


@pytest.fixture
def libgps_client(tmp_path):
    if not os.path.exists("/usr/include/gps.h"):
        pytest.skip("libgps-dev is not installed")
    subprocess.run(["cc", "-o", tmp_path / "client",
                    pathlib.Path(__file__).with_name("libgps_client.c"), "-lgps"], check=True)
    return tmp_path / "client"


def test_libgps(played, spawn, libgps_client):
    client = spawn(libgps_client, played.port)
    played.until(lambda: "devices=1 mode=3 lat=48.1173000 lon=11.5166667 visible=3 used=2"
                 in client.lines, "a fix")
    played.line.write(wire.nmea("GPHDT,1.5,T") + wire.nmea("GPGST,,1,2,1,30,1,1,3"))
    played.line.unplug()
    wait_for(lambda: "mode=1" in client.lines[-1] or client.popen.poll() is not None, "no fix")
    assert not [text for text in client.lines if text.startswith("refused")]
    assert client.popen.poll() is None


def test_libgps_takes_every_protocol_and_more_receivers_than_it_can_list(gateway, sim, spawn,
                                                                         libgps_client):
    paths = [sim(protocol, "--rate", 5, name=f"sim{n}").path
             for n, protocol in enumerate(["sirf", "osp", "nmea", "sbp", "sbp"])]
    client = spawn(libgps_client, gateway(*paths, outputs=["gpsd"]).ports["gpsd"])
    wait_for(lambda: len(client.lines) > 80 or client.popen.poll() is not None, "reports")
    assert not [text for text in client.lines if text.startswith("refused")]
    assert client.popen.poll() is None and client.lines[-1].startswith("devices=4 ")

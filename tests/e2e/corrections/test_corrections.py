"""Corrections from RTKLIB's caster and from hand-played ones, on their way to a receiver."""

import base64
import contextlib
import http.client
import json
import os
import pathlib
import select
import signal
import socket
import subprocess
import time

import pytest

import harness
import rtcm
import wire

PASSWORD = "s3cr@t/word"
ICY = b"ICY 200 OK\r\n"
BASE_POSITION = rtcm.frame(1005, bytes(17))
OBSERVATIONS = rtcm.frame(1077, bytes(range(200)))


class Caster:
    """A server whose every word the test chooses."""

    def __init__(self):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.listener.settimeout(harness.PATIENCE)
        self.port = self.listener.getsockname()[1]
        self.peer = self.file = None

    def url(self, scheme="ntrip", credentials=f"rover:{PASSWORD}@"):
        if scheme == "tcp":
            return f"tcp://127.0.0.1:{self.port}"
        return f"{scheme}://{credentials}127.0.0.1:{self.port}/BASE"

    def accept(self):
        self.hang_up()
        self.peer = self.listener.accept()[0]
        self.peer.settimeout(harness.PATIENCE)
        self.peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.file = self.peer.makefile("rb")

    def answer(self, reply):
        """Returns the next client's request line and headers."""
        self.accept()
        first, *lines = iter(lambda: self.file.readline().decode().rstrip("\r\n"), "")
        self.send(reply)
        return first, dict(line.split(": ", 1) for line in lines)

    def send(self, data):
        self.peer.sendall(data)

    def is_called(self, within=0):
        return bool(select.select([self.listener], [], [], within)[0])

    def hang_up(self):
        if self.peer:
            self.file.close()
            self.peer.close()


class Rover:
    """A gateway with one receiver, which the test plays."""

    def __init__(self, gateway, line, url, settings, speak):
        self.line, self.written, self.second = line, bytearray(), 0
        self.file = line.path.with_name("navgate.conf")
        self.configure(url, settings)
        self.process = gateway("--config", self.file, outputs=["gpsd", "http"])
        if speak:
            self.speak(valid=False)
            self.process.wait_log("receiving nmea")

    def configure(self, url, settings=""):
        stream = f"corrections = {url}" if url else ""
        self.file.write_text(f"[receiver rover]\nsource = {self.line.path}\n{stream}\n{settings}\n")

    def speak(self, **options):
        for _ in range(3):
            self.second += 1
            self.line.write(wire.nmea_epoch(self.second, **options))

    def heard(self):
        self.written += self.line.read()
        return self.written

    def expect(self, data):
        harness.wait_for(lambda: len(self.heard()) >= len(data), "corrections at the receiver")
        assert self.written == data
        self.written.clear()

    def status(self):
        web = http.client.HTTPConnection("127.0.0.1", self.process.ports["http"], harness.PATIENCE)
        with contextlib.closing(web):
            web.request("GET", "/api/status")
            text = web.getresponse().read().decode()
        assert PASSWORD not in text
        return json.loads(text)["receivers"][0].get("corrections")


@pytest.fixture
def caster():
    server = Caster()
    yield server
    server.hang_up()
    server.listener.close()


@pytest.fixture
def rover(gateway, pty):
    made = []

    def start(url, settings="baud = 115200", speak=True):
        made.append(Rover(gateway, pty(), url, settings, speak))
        return made[-1]
    yield start
    for each in made:
        assert PASSWORD not in each.process.log


@pytest.fixture
def str2str(spawn, caster, tmp_path):
    """str2str(output) serves what `caster` sends, at the port that it returns."""
    shim = tmp_path / "loopback_only.so"
    source = pathlib.Path(__file__).with_name("loopback_only.c")
    subprocess.run(["cc", "-shared", "-fPIC", "-o", shim, source], check=True)
    started = []

    def start(output):
        port = harness.free_port()
        started.append(spawn("str2str", "-in", f"tcpcli://127.0.0.1:{caster.port}", "-out",
                             output.format(port), env=os.environ | {"LD_PRELOAD": str(shim)}))
        caster.accept()
        return port
    yield start
    for process in started:
        process.stop(signal.SIGKILL)  # once it has refused a client, SIGTERM does not end it


def basic(password):
    return "Basic " + base64.b64encode(f"rover:{password}".encode()).decode()


@pytest.mark.parametrize("output, url", [
    ("ntripc://rover:word@:{}/BASE", "ntrip://rover:word@127.0.0.1:{}/BASE"),
    ("ntripc://rover:word@:{}/BASE", "ntrip1://rover:word@127.0.0.1:{}/BASE"),
    ("tcpsvr://:{}", "tcp://127.0.0.1:{}")])
def test_rtklib_brings_a_receiver_to_rtk(str2str, caster, sim, gateway, connect, tmp_path, output,
                                         url):
    file = tmp_path / "navgate.conf"
    file.write_text(f"[receiver rover]\nsource = {sim('sbp', '--rate', 20).path}\n"
                    f"corrections = {url.format(str2str(output))}\n")
    client = connect(gateway("--config", file, outputs=["nmea"]).ports["nmea"])

    def is_rtk_fixed(gga):
        caster.send(BASE_POSITION + OBSERVATIONS)
        return gga[6] == "4"
    client.sentence("GGA", is_rtk_fixed)


@pytest.mark.parametrize("url, advice", [
    ("ntrip1://rover:wrong@127.0.0.1:{}/BASE", "another user name or password"),
    ("ntrip1://rover:word@127.0.0.1:{}/base", r"no mountpoint base; did you mean BASE\?")])
def test_rtklib_refuses(str2str, rover, url, advice):
    port = str2str("ntripc://rover:word@:{}/BASE:Roof")
    rover(url.format(port)).process.wait_log(advice + r".*next try in 60 s")


def test_version_2_in_chunks_a_byte_at_a_time(rover, caster):
    gps = rover(caster.url())
    request, headers = caster.answer(b"")
    assert request == "GET /BASE HTTP/1.1"
    assert headers["Ntrip-Version"] == "Ntrip/2.0" and "Ntrip-GGA" not in headers
    assert headers["Authorization"] == basic(PASSWORD)
    data = BASE_POSITION + OBSERVATIONS
    reply = b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n" + b"".join(
        b"%X\r\n%s\r\n" % (len(part), part) for part in (data[:7], data[7:100], data[100:]))
    for byte in reply:
        caster.send(bytes([byte]))
    gps.expect(data)
    status = gps.status()
    assert status.pop("age_s") >= 0
    assert status == {"source": caster.url(credentials=""), "connected": True, "frames": 2,
                      "bytes": len(data), "dropped": 0, "refused": 0, "reconnects": 0}


def test_position_goes_upstream_at_once_and_then_every_10_s(rover, caster):
    gps = rover(caster.url())
    caster.answer(ICY + OBSERVATIONS)
    gps.process.wait_log("receiving RTCM 3 corrections")
    began = time.monotonic()
    gps.speak()
    first = caster.file.readline()
    assert first == wire.nmea(first[1:-5].decode())
    assert first.startswith(b"$GPGGA,") and b",4807.0380" in first

    def next_is_sent():
        gps.speak(latitude="4907.0380")
        return select.select([caster.peer], [], [], 0.2)[0]
    harness.wait_for(next_is_sent, "the second GGA")
    assert time.monotonic() - began > 9
    assert b",4907.0380" in caster.file.readline()
    caster.hang_up()
    assert ",4907.0380" in caster.answer(ICY)[1]["Ntrip-GGA"]


def test_a_lost_position_is_not_sent(rover, caster):
    gps = rover(caster.url())
    caster.answer(ICY)
    gps.speak()
    assert caster.file.readline().startswith(b"$GPGGA,")
    gps.speak(valid=False)
    caster.hang_up()
    assert "Ntrip-GGA" not in caster.answer(ICY)[1]
    harness.wait_for(lambda: "first position" in gps.status()["problem"], "the reason")
    gps.process.stop()
    assert caster.file.read() == b""


@pytest.mark.parametrize("reply, advice", [
    (b"HTTP/1.1 401 %s\r\n\r\n" % PASSWORD.encode(), "user name or password"),
    (b"HTTP/1.1 403 Forbidden\r\n\r\n", "subscription"),
    (b"HTTP/1.1 404 Not Found\r\n\r\n", "no mountpoint BASE"),
    (b"HTTP/1.1 302 Found\r\nLocation: /OTHER\r\n\r\n", "points to /OTHER"),
    (b"HTTP/1.1 200 OK\r\n" + b"Padding: x\r\n" * 1400, "16 KiB"),
    (OBSERVATIONS, "use tcp://")], ids=["401", "403", "404", "redirect", "long", "bare"])
def test_a_refusal_is_explained_and_retried_slowly(rover, caster, reply, advice):
    gps = rover(caster.url())
    caster.answer(reply)
    gps.process.wait_log(advice + r".*next try in 60 s")
    status = gps.status()
    assert advice in status["problem"] and not status["connected"]
    assert not gps.heard()


def test_a_corrected_password_file_is_tried_at_a_reload(rover, caster, tmp_path):
    secret = tmp_path / "password"
    secret.write_text("wrong\n")
    gps = rover(caster.url(credentials="rover@"), f"corrections_password_file = {secret}")
    assert caster.answer(b"HTTP/1.1 401 No\r\n\r\n")[1]["Authorization"] == basic("wrong")
    gps.process.wait_log("user name or password")
    assert not caster.is_called(within=1.2)
    secret.write_text(PASSWORD + "\r\n")
    gps.speak()
    assert gps.process.reload()
    assert caster.answer(ICY + OBSERVATIONS)[1]["Authorization"] == basic(PASSWORD)
    gps.expect(OBSERVATIONS)


def test_an_outage_is_logged_once_and_ends_by_itself(rover, caster):
    gps = rover(caster.url())
    caster.answer(b"HTTP/1.1 503 Busy\r\n\r\n")
    assert caster.answer(b"HTTP/1.1 400 What\r\n\r\n")[0] == "GET /BASE HTTP/1.1"
    assert caster.answer(b"HTTP/1.0 503 Busy\r\n\r\n")[0] == "GET /BASE HTTP/1.0"
    caster.answer(ICY)
    gps.speak()
    assert caster.file.readline().startswith(b"$GPGGA,")
    caster.send(OBSERVATIONS)
    gps.expect(OBSERVATIONS)
    assert gps.process.log.count("warning: rover: corrections") == 1


def test_a_silent_stream_is_connected_anew(rover, caster):
    gps = rover(caster.url("tcp"), "timeout = 3")  # also the caster's time for its first frame
    caster.accept()
    caster.send(BASE_POSITION + OBSERVATIONS[:50])
    gps.expect(BASE_POSITION)
    gps.speak()
    assert caster.file.read() == b""
    gps.process.wait_log("the stream is silent")
    gps.speak()
    caster.accept()
    caster.send(OBSERVATIONS)
    gps.expect(OBSERVATIONS)
    assert gps.status()["reconnects"] == 1


def test_the_stream_follows_the_receiver_and_the_configuration(rover, caster):
    gps = rover(caster.url("tcp"))
    caster.accept()
    assert gps.process.reload()
    caster.send(OBSERVATIONS)
    gps.expect(OBSERVATIONS)
    gps.line.unplug()
    assert caster.file.read() == b""
    assert gps.process.reload()
    assert gps.status()["problem"] == "waiting for the receiver" and not caster.is_called()
    gps.line.plug()
    caster.accept()
    for url, settings in ((caster.url("ntrip1"), "baud = 115200"), (caster.url("tcp"), "")):
        gps.configure(url, settings)
        assert gps.process.reload()
        caster.file.read()
        caster.accept()
    gps.configure(None)
    assert gps.process.reload()
    assert caster.file.read() == b"" and gps.status() is None


def test_nothing_is_written_while_the_speed_is_unknown(rover, caster):
    gps = rover(caster.url("tcp"), settings="", speak=False)
    caster.accept()
    caster.send(BASE_POSITION)
    harness.wait_for(lambda: gps.status()["dropped"] == 1, "the frame to be dropped")
    gps.speak()
    gps.process.wait_log("receiving nmea")
    caster.send(OBSERVATIONS)
    gps.expect(OBSERVATIONS)


def test_only_corrections_pass(rover, caster):
    gps = rover(caster.url("tcp"))
    caster.accept()
    commands = [wire.sbp(0x00B6, bytes(4), 0x42), wire.sbp(0x00A0, b"a\0b\0c\0", 0x42),
                wire.sirf(b"\x8F\x01"), wire.nmea("PSRF100,0,9600,8,1,0")]
    good = [wire.sbp(0x004A, bytes(28)), wire.sbp(0x0048, bytes(24)), OBSERVATIONS]
    caster.send(b"".join(commands + [rtcm.frame(1077, command) for command in commands]
                         + [wire.sbp(0x004A, bytes(28), 0), BASE_POSITION[:-1] + b"?"]
                         + [b"\xD3\x03\xFF"] + good))
    gps.expect(b"".join(good))
    gps.process.wait_log("sender 0")
    assert gps.status()["refused"] == 9


def test_rtcm_2_is_read_back_by_gpsdecode(rover, caster, spawn, tmp_path):
    gps = rover(caster.url())
    stream = bytearray(rtcm.version_2(range(1, 9), stray_bits=3))
    stream[75] ^= 1
    caster.answer(ICY + stream)
    gps.expect(expected := rtcm.version_2([1, 2, 4, 5, 6, 7, 8]))
    (tmp_path / "rtcm2").write_bytes(expected)
    decoder = spawn("sh", "-c", "exec gpsdecode <rtcm2", cwd=tmp_path)
    if decoder.wait() == 127:
        pytest.skip("gpsdecode is not installed")
    assert [json.loads(line)["station_id"] for line in decoder.lines] == [1, 2, 4, 5, 6, 7, 8]


def test_a_clogged_line_gets_the_base_position_and_nothing_stale(rover, caster):
    gps = rover(caster.url("tcp"), "baud = 9600")
    caster.accept()
    count = 150  # far more than a pty holds
    flood = [rtcm.frame(1077, bytes([number]) + bytes(1000)) for number in range(count)]
    caster.send(b"".join(flood[:100] + [BASE_POSITION] + flood[100:]))
    gps.process.wait_log("too slow")

    def all_are_settled():
        gps.speak()
        status = gps.status()
        return status["frames"] + status["dropped"] >= count and status
    status = harness.wait_for(all_are_settled, "the waiting frames to expire")
    assert status["dropped"] > 50 and "too slow" in status["problem"]
    # Sent to a line that is still clogged, the fresh frame could expire as well.
    harness.wait_for(lambda: len(gps.heard()) == gps.status()["bytes"], "the line to clear")
    caster.send(OBSERVATIONS)
    harness.wait_for(lambda: gps.heard().endswith(OBSERVATIONS), "the fresh frame")
    # A pty finds a little more room now and then, so the base position has no fixed place.
    written = [frame for frame in flood if frame in gps.written]
    assert 0 < len(written) <= status["frames"] and gps.written.count(BASE_POSITION) == 1
    assert gps.written.replace(BASE_POSITION, b"") == b"".join(written + [OBSERVATIONS])
    assert gps.process.log.count("too slow") == 1

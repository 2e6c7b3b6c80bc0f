"""Time samples: what a real chronyd makes of them, and when there are none.

chronyd runs with -x, so it never sets the clock, and with no network sources or ports.
"""

import collections
import datetime
import json
import os
import select
import signal
import socket
import struct
import subprocess
import threading
import time

import pytest

import harness
from ubx import ubx_epoch
from wire import nmea

Sample = collections.namedtuple("Sample", "system_time true_time pulse leap magic")
NOON = datetime.datetime(2024, 3, 5, 12, tzinfo=datetime.timezone.utc).timestamp()


def sentences(unix_time, quality=1):
    moment = datetime.datetime.fromtimestamp(unix_time, datetime.timezone.utc)
    return sentences_at(f"{moment:%H%M%S.%f}"[:10], f"{moment:%d%m%y}", quality)


def sentences_at(clock, date, quality=1):
    place = "4807.0380,N,01131.0000,E"
    mode = {0: "N", 6: "E", 7: "M", 8: "S"}.get(quality, "A")
    return [nmea(f"GPRMC,{clock},{'A' if quality else 'V'},{place},0.0,0.0,{date},,,{mode}"),
            nmea(f"GPGGA,{clock},{place},{quality},08,0.9,545.4,M,46.9,M,,")]


class Rig:
    """A gateway between a pty and a socket of the test's own, in chronyd's place."""

    def __init__(self, directory, gateway, line, connect, receiver, output):
        self.line = line
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(str(directory / "sock"))
        self.config = directory / "navgate.conf"
        self.config.write_text(f"[receiver gps]\n{receiver}\n"
                               f"[chrony]\nsocket = {directory}/sock\n{output}\n")
        self.gateway = gateway("--config", self.config, outputs=["gpsd"])
        self.client = connect(self.gateway.ports["gpsd"]).watch()

    def serve(self, *epochs):
        """The samples that these epochs cause."""
        self.line.write(b"".join(sentence for epoch in epochs for sentence in epoch))
        for _ in epochs:
            self.client.report("TPV", lambda tpv: "time" in tpv or tpv["mode"] >= 2)
        return self.samples()

    def samples(self):
        self.client.send("?VERSION;")  # answered only after all outputs have had the epoch
        self.client.report("VERSION")
        found = []
        while select.select([self.socket], [], [], 0)[0]:
            seconds, micros, offset, pulse, leap, _, magic = struct.unpack(
                "qqdiiii", self.socket.recv(100))
            system_time = seconds + micros / 1e6
            found.append(Sample(system_time, round(system_time + offset, 3), pulse, leap, magic))
        return found


@pytest.fixture
def rig(tmp_path, gateway, pty, connect):
    made = []

    def make(receiver="source = {pty}", output=""):
        line = pty()
        receiver = receiver.format(pty=line.path)
        made.append(Rig(tmp_path, gateway, line, connect, receiver, output))
        return made[-1]
    yield make
    for one in made:
        one.socket.close()


def test_a_sample_is_stamped_at_the_epochs_first_byte_and_has_the_offset(rig):
    rig = rig(output="offset = 120 ms")
    rig.client.watch(nmea=True, raw=1)
    rmc, gga = sentences(NOON)
    before = time.time()
    rig.line.write(rmc)
    rig.client.until(rig.client.line, lambda line: line.startswith("$GPRMC"))
    between = time.time()
    rig.line.write(gga)
    assert select.select([rig.socket], [], [], harness.PATIENCE)[0]
    rig.client.until(rig.client.line, lambda line: '"mode":3' in line or '"mode":2' in line)
    rig.client.send('?WATCH={"nmea":false,"raw":0};')
    rig.client.until(rig.client.line, lambda line: '"WATCH"' in line)
    [sample] = rig.samples()
    assert before - 1e-5 <= sample.system_time <= between
    assert sample[1:] == (NOON + 0.12, 0, 0, 0x534F434B)


def test_a_timing_receiver_at_a_surveyed_position_gives_samples(rig):
    assert [sample.true_time for sample in rig().serve([ubx_epoch(0, fix_type=5)])] == [NOON]


def test_only_a_fix_from_satellites_with_a_date_gives_a_sample(rig):
    rig = rig()
    assert rig.serve(sentences(NOON)[1:]) == []
    for second, quality in enumerate([0, 6, 7, 8], 1):
        assert rig.serve(sentences(NOON + second, quality)) == []
    assert [sample.true_time for sample in rig.serve(sentences(NOON + 5))] == [NOON + 5]


def test_a_configured_date_is_never_passed_off_as_the_receivers(rig):
    assert rig(receiver="source = {pty}\ndate = 2024-01-01").serve(sentences(NOON)[1:]) == []


def test_a_recording_gives_no_sample(rig, tmp_path):
    recording = tmp_path / "track.nmea"
    recording.write_bytes(b"".join(b"".join(sentences(NOON + step / 10)) for step in range(30)))
    rig = rig(receiver=f"source = file:{recording}\nloop = on")
    for _ in range(3):
        rig.client.fix()
    assert rig.samples() == []


def test_second_60_gives_no_sample_and_its_day_carries_the_warning(rig):
    rig = rig()
    assert rig.serve(sentences_at("235960.000", "311216")) == []
    assert [sample.leap for sample in rig.serve(sentences_at("120000.000", "311216"))] == [1]


def test_a_fast_receiver_gives_about_a_sample_a_second(rig):
    rig = rig()
    began = time.monotonic()
    samples = rig.serve(*(sentences(NOON + step / 10) for step in range(50)))
    assert samples[0].true_time == NOON
    assert len(samples) <= 1 + (time.monotonic() - began) / 0.7


def test_a_second_gives_one_sample_however_long_it_lasts(rig):
    rig = rig()
    assert len(rig.serve(sentences(NOON))) == 1
    for fortieth in range(1, 40):  # for more than a second of the system's clock
        time.sleep(0.03)
        assert rig.serve(sentences(NOON + fortieth / 40)) == []
    assert len(rig.serve(sentences(NOON + 1))) == 1


def test_only_the_followed_receiver_gives_samples(rig, pty):
    chosen = pty("chosen")
    rig = rig(output=f"receivers = chosen\n[receiver chosen]\nsource = {chosen.path}")
    assert rig.serve(sentences(NOON)) == []
    rig.line = chosen
    assert [sample.true_time for sample in rig.serve(sentences(NOON + 9))] == [NOON + 9]


def test_a_chronyd_that_stops_reading_stalls_nothing(rig):
    rig = rig()
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as filler:
        with pytest.raises(BlockingIOError):
            for _ in range(100000):
                filler.sendto(bytes(40), rig.socket.getsockname())
        full = not select.select([], [filler], [], 0)[1]
    if full:
        pytest.skip("this kernel's queue for a socket is longer than one sender can fill")
    assert all(sample.magic == 0 for sample in rig.serve(sentences(NOON)))
    rig.gateway.wait_log("chronyd has stopped reading")
    seconds = iter(range(1, 100000))
    harness.wait_for(lambda: rig.serve(sentences(NOON + next(seconds))), "a sample")
    rig.gateway.wait_log("chrony: connected", count=2)
    assert rig.gateway.log.count("stopped reading") == 1


def test_a_closed_socket_is_explained_and_used_once_it_opens(gateway, pty, tmp_path):
    line, path = pty(), tmp_path / "sock"
    os.fchown(line.slave, os.geteuid(), -1)  # a chroot's devpts may give it to somebody else
    as_any_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind(str(path))
        path.chmod(0)
        navgate = gateway(line.path, "--chrony", path, outputs=["gpsd"], prefix=as_any_user)
        navgate.wait_log("permission denied. chronyd makes it for root alone")
        path.chmod(0o660)
        navgate.wait_log("chrony: connected")
        line.write(b"".join(sentences(NOON)))
        assert select.select([listener], [], [], harness.PATIENCE)[0]


@pytest.fixture
def receiver_100_s_ahead(pty):
    line, done = pty(), threading.Event()

    def send():
        while not done.wait(0.1):
            line.write(b"".join(sentences(time.time() + 100)))
    thread = threading.Thread(target=send)
    thread.start()
    yield line
    done.set()
    thread.join()


def test_chronyd_takes_the_time_as_it_comes_and_goes(chronyd, receiver_100_s_ahead, gateway,
                                                     tmp_path):
    navgate = gateway(receiver_100_s_ahead.path, "--chrony", tmp_path / "sock", outputs=["gpsd"])
    navgate.wait_log("sock is not there; is chronyd running")

    eager = f"refclock SOCK {tmp_path}/sock refid GNSS poll 0 filter 1\nport 0\n"
    first = chronyd(eager)
    first.wait_log("Selected source GNSS")
    tracking = subprocess.run(["chronyc", "-c", "-n", "-h", tmp_path / "cmd", "tracking"],
                              capture_output=True, text=True, check=True).stdout.split(",")
    assert tracking[1] == "GNSS"
    assert float(tracking[4]) == pytest.approx(100, abs=5)

    first.stop(signal.SIGKILL)  # which leaves its socket behind
    navgate.wait_log("is not there", count=2)
    log = tmp_path / "refclocks.log"
    log.unlink()
    chronyd(eager)
    harness.wait_for(lambda: log.exists() and "GNSS" in log.read_text(), "a sample in the log")
    assert navgate.log.count("chrony: connected") == navgate.log.count("is not there") == 2


def test_the_status_names_a_missing_socket_whose_path_is_not_utf_8(gateway, tmp_path):
    gateway(tmp_path / "gps", "--chrony", os.fsdecode(bytes(tmp_path) + b"/s\xe4ck"),
            "--control", tmp_path / "control", outputs=["gpsd"])
    answer = subprocess.run([harness.NAVGATE, "ctl", "--control", tmp_path / "control", "--json",
                             "status"], capture_output=True, check=True)
    outputs = json.loads(answer.stdout)["outputs"]
    chrony = next(output for output in outputs if output["type"] == "chrony")
    assert chrony["socket"] == f"{tmp_path}/säck"
    assert "säck is not there" in chrony["problem"]

"""navgate sim in real time, on a pty and on a TCP port."""

import calendar
import contextlib
import os
import pathlib
import re
import select
import signal
import termios
import time

import pytest

import wire
from harness import NAVGATE, free_port, run, wait_for

POLL_VERSION = bytes.fromhex("A0A2000284000084B0B3")
ZDA = rb"\$GNZDA,(\d\d)(\d\d)([\d.]+),(\d+),(\d+),(\d+)"


class Line:
    """The reader's end of the simulator's pty, left in the modes that it came with."""

    def __init__(self, path):
        self.fd = os.open(path, os.O_RDWR | os.O_NOCTTY)
        self.seen = b""

    def close(self):
        os.close(self.fd)

    def set_speed(self, code):
        modes = termios.tcgetattr(self.fd)
        modes[4] = modes[5] = code
        termios.tcsetattr(self.fd, termios.TCSANOW, modes)

    def write(self, data):
        os.write(self.fd, data)

    def expect(self, pattern):
        """Consumes what has come, up to the end of the first match."""
        def search():
            if select.select([self.fd], [], [], 0)[0]:
                self.seen += os.read(self.fd, 65536)
            return re.search(pattern, self.seen, re.DOTALL)
        match = wait_for(search, pattern)
        self.seen = self.seen[match.end():]
        return match

    def expect_frame(self, payload):
        self.expect(re.escape(wire.sirf(payload)))

    def next_time(self):
        hour, minute, second, day, month, year = map(float, self.expect(ZDA).groups())
        return calendar.timegm((int(year), int(month), int(day), hour, minute, second))


def opened(process):
    return contextlib.closing(Line(process.path))


def times_idle(process):
    """How often it has had to wait, which it does once it is level with the clock."""
    status = pathlib.Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(r"\nvoluntary_ctxt_switches:\s+(\d+)", status)[1])


def test_epochs_fall_on_the_clocks_ticks_and_are_never_early(sim):
    with opened(sim("nmea", "--rate", 20)) as line:
        began = time.time()
        for _ in range(5):
            tag = line.next_time()
            assert round(tag * 1000) % 50 == 0 and began - 3 < tag <= time.time()


def test_a_new_reader_gets_nothing_that_the_last_one_left(sim):
    process = sim("nmea", "--rate", 20)
    for round_ in range(1, 4):
        with opened(process) as line:
            line.next_time()
            wait_for(lambda: select.select([line.fd], [], [], 0)[0], "bytes to leave unread")
            line.write(wire.nmea("PSRF105,0"))
            process.wait_log("PSRF105", round_)
        left, before = time.time(), times_idle(process)
        wait_for(lambda: times_idle(process) > before + 6, "some epochs without a reader")
        with opened(process) as line:
            assert line.next_time() > left


def test_a_reader_that_does_not_read_holds_nothing_up(sim):
    process = sim("nmea", "--rate", 100, "--count", 300)
    with opened(process):
        assert process.wait() == 0


def test_fast_waits_for_its_reader_and_loses_nothing(sim):
    options = ["--count", 60, "--start", "2024-05-17", "--fast"]
    process = sim("osp", *options)
    expected = run("sim", "--protocol", "osp", "--stdout", *options).stdout
    with opened(process) as line:
        assert line.expect(b".{%d}" % len(expected)).group() == expected
    assert process.wait() == 0


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_removes_the_link(sim, how):
    process = sim("sbp")
    assert process.stop(how) == 0 and not os.path.lexists(process.path)


def test_only_a_link_is_replaced(sim, tmp_path):
    (tmp_path / "notes").write_text("keep me")
    result = run("sim", "--protocol", "sbp", "--pty", tmp_path / "notes")
    assert result.returncode == 1 and b"not a symbolic link" in result.stderr
    assert (tmp_path / "notes").read_text() == "keep me"
    (tmp_path / "sim").symlink_to(tmp_path / "gone")
    assert os.readlink(sim("sbp").path).startswith("/dev/pts/")


def test_commands_are_answered_and_logged(sim):
    process = sim("sirf", "--rate", 10)
    with opened(process) as line:
        line.write(bytes.fromhex("A0A200028F010090B0B3") + wire.sirf(b"\x7F"))
        line.expect_frame(b"\x0B\x8F")
        line.expect_frame(b"\x0C\x7F")
        line.write(bytes.fromhex("D3000047EA4B") * 1000 + POLL_VERSION)
        line.expect(b"navgate-sim")
    process.wait_log("command set_static_navigation A0A200028F010090B0B3: accepted\n")
    process.wait_log("corrections: 1000 frames")


def test_at_another_speed_it_is_noise_and_deaf(sim):
    process = sim("sirf", "--rate", 20, "--baud", 4800)
    with opened(process) as line:
        line.set_speed(termios.B9600)
        noise = line.expect(b".{2000}").group()
        assert run("convert", "--to", "json", stdin=noise).returncode == 1
        line.write(POLL_VERSION)
        process.wait_log("lost 10 bytes: sent at 9600 baud, not 4800")
        line.set_speed(termios.B4800)
        line.write(POLL_VERSION)
        line.expect(b"navgate-sim")


def test_a_switch_is_heard_by_a_simulator_that_was_held_up(sim):
    process = sim("nmea", "--rate", 20, "--baud", 9600)
    with opened(process) as line:
        line.set_speed(termios.B9600)
        line.expect(b"GGA")
        process.popen.send_signal(signal.SIGSTOP)
        stopped = time.time()
        wait_for(lambda: time.time() > stopped + 0.1, "an epoch to fall due")
        line.write(wire.nmea("PSRF100,1,57600,8,1,0"))
        line.set_speed(termios.B57600)
        process.popen.send_signal(signal.SIGCONT)
        process.wait_log("lost|PSRF100")
        assert "lost" not in process.log


def test_a_switch_is_acknowledged_at_the_old_speed(sim):
    process = sim("osp")  # faster, its noise would soon be a backlog, and take the ACK with it
    with opened(process) as line:
        line.set_speed(termios.B115200)
        line.write(wire.sirf(bytes.fromhex("810201010001010105010101000100010001000100012580")))
        line.expect_frame(b"\x0B\x81\x00")
        assert b"GGA" not in line.expect(b".{3000}").group()
        line.set_speed(termios.B9600)
        line.expect(rb"\$GNGGA")
        line.write(wire.nmea("PSRF100,0,57600,8,1,0"))
        line.set_speed(termios.B57600)
        line.expect(re.escape(b"\xA0\xA2\x00\x5B\x29"))  # MID 41


def test_trickle_power_sleeps_in_real_time(sim):
    process = sim("sirf", "--rate", 10)
    with opened(process) as line:
        line.write(wire.sirf(bytes.fromhex("9700000014000000C8")))  # 200 ms in every 10 s
        line.expect_frame(b"\x12\x00")
        line.write(POLL_VERSION)
        process.wait_log("lost 10 bytes: asleep")


def listening(spawn, protocol, *options):
    port = free_port()
    process = spawn(NAVGATE, "sim", "--protocol", protocol, "--listen", port, *options)
    process.wait_log("playing")
    return port


def test_every_tcp_client_hears_the_answer(spawn, connect):
    port = listening(spawn, "nmea", "--rate", 20)
    clients = [connect(port), connect(port)]
    for client in clients:
        client.sentence("RMC")
    clients[0].send(wire.nmea("PSRF103,01,01,00,01"))
    assert clients[0].sentence("GLL") == clients[1].sentence("GLL")
    taken = run("sim", "--protocol", "nmea", "--listen", port)
    assert taken.returncode == 1 and str(port) in taken.stderr.decode()


def test_fast_over_tcp_loses_nothing(spawn, connect):
    options = ["--count", 1000, "--start", "2024-05-17", "--fast"]
    client = connect(listening(spawn, "nmea", *options))
    expected = run("sim", "--protocol", "nmea", "--stdout", *options).stdout
    assert client.file.read() == expected

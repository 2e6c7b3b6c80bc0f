"""Outputs over a serial port, a pty, a connection that we make, a file and stdout."""

import contextlib
import os
import resource
import select
import signal
import socket
import subprocess
import time

import pytest

import harness
import wire
from harness import free_port, wait_for
from lines import Reader, disguised, output_status, seconds_in, sentences_in, wait_status


class Scene:
    """A receiver, the output under test, and a gpsd client that must miss no fix."""

    def __init__(self, daemon, line, watcher):
        self.daemon, self.line, self.watcher, self.second = daemon, line, watcher, -1

    def serve(self, epochs=1):
        """Returns the last one's second."""
        seconds = range(self.second + 1, self.second + 1 + epochs)
        self.line.write(b"".join(map(wire.nmea_epoch, seconds)))
        for self.second in seconds:
            assert wire.second_of(self.watcher.fix()) == self.second
        return self.second

    def serve_until(self, condition, epochs=1):
        wait_for(lambda: self.serve(epochs) >= 0 and condition(), "the output to react")


@pytest.fixture
def scene(gateway, pty, connect):
    def start(address, **options):
        line = pty()
        daemon = gateway(f"{line.path}@115200", "--nmea", address, outputs=["gpsd", "http"],
                         **options)
        return Scene(daemon, line, connect(daemon.ports["gpsd"]).watch())
    return start


@contextlib.contextmanager
def opened(path):
    fd = os.open(path, os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK)
    try:
        yield Reader(fd)
    finally:
        os.close(fd)


def test_a_serial_port_gets_fixes_and_again_after_it_was_unplugged(scene, pty):
    pilot = pty("pilot")
    run = scene(f"serial:{pilot.path}@38400")
    for reconnects in range(2):
        status = wait_status(run.daemon, "connected")
        assert (status["address"], status["baud"], status["reconnects"]) == (
            f"serial:{pilot.path}", 38400, reconnects)
        assert pilot.baud == 38400 and "problem" not in status
        reader = Reader(pilot.master)
        reader.wait_fix(run.serve())
        assert seconds_in(reader.data) == [run.second]
        pilot.unplug()
        wait_status(run.daemon, "problem")
        run.serve()
        pilot.plug()


def test_a_slow_line_gets_whole_fresh_positions_and_advice(gateway, sim, pty, tmp_path):
    pilot, config = pty("pilot"), tmp_path / "navgate.conf"
    config.write_text(f"[receiver]\nsource={sim('nmea', '--rate', 2, '--baud', 115200).path}\n"
                      f"baud=115200\n[nmea]\naddress={pilot.path}\n")
    began = time.monotonic()
    daemon, reader = gateway("--config", config, outputs=["http"]), Reader(pilot.master)
    daemon.wait_log(r"4800 baud is too slow.*leave out .*GSV.*raise the speed to \d+")
    kinds = [fields[0][2:] for fields in sentences_in(reader.poll())]
    assert len(reader.data) <= 480 * (time.monotonic() - began + 1.5)
    assert kinds.count("GGA") >= 3 and abs(kinds.count("RMC") - kinds.count("GGA")) <= 1
    assert pilot.baud == 4800 and output_status(daemon)["left_out"] > 0


def test_sbp_on_a_slow_line_is_whole_frames_with_every_position_behind_its_time(gateway, sim, pty):
    radio = pty("radio")
    daemon = gateway(f"{sim('sirf', '--rate', 5, '--baud', 115200).path}@115200",
                     "--sbp", f"serial:{radio.path}@9600")
    daemon.wait_log("9600 baud is too slow.*leave out .*satellites")
    with open(radio.master, "rb", closefd=False) as port:
        kinds = [wire.read_sbp(port)[0] for _ in range(40)]
    times_and_positions = [kind for kind in kinds if kind in (0x0102, 0x020A)]
    assert times_and_positions[:6] == [0x0102, 0x020A] * 3


def test_a_receivers_own_port_is_an_outputs_too_but_gets_no_command(gateway, pty):
    line = pty()
    daemon = gateway(line.path, "--nmea", f"serial:{line.path}@38400", outputs=["http"])
    for second in range(2):
        wait_status(daemon, "connected")
        reader = Reader(line.master)
        line.write(wire.nmea("PSRF100,0,9600,8,1,0") + wire.nmea("SDDPT,4.2,0.3")
                   + wire.nmea_epoch(second))
        reader.wait_fix(second)
        assert line.baud == 38400 and b"SDDPT" in reader.data and b"PSRF" not in reader.data
        line.unplug()
        wait_status(daemon, "problem")
        line.plug()


def test_a_reload_moves_a_port_between_an_output_and_a_receiver(gateway, pty, tmp_path):
    first, second, config = pty("first"), pty("second"), tmp_path / "navgate.conf"
    text = f"[receiver a]\nsource={first.path}\nbaud=9600\n[nmea]\naddress={second.path}@38400\n"
    config.write_text(text)
    daemon = gateway("--config", config, outputs=["http"])
    wait_status(daemon, "connected")
    config.write_text(text + f"[receiver b]\nsource={os.ttyname(second.slave)}@38400\n")
    assert daemon.reload()
    wait_status(daemon, "reconnects")
    second.write(wire.nmea_epoch(7))
    Reader(second.master).wait_fix(7)
    config.write_text(text.replace("38400", "57600"))
    assert daemon.reload()
    wait_for(lambda: second.baud == 57600, "the new speed")
    first.write(wire.nmea_epoch(8))
    Reader(second.master).wait_fix(8)


def test_a_pattern_leaves_an_outputs_port_alone(gateway, pty, tmp_path):
    daemon = gateway(f"{tmp_path}/usb*", "--nmea", tmp_path / "usb0", outputs=["http"])
    pilot = pty("usb0")
    daemon.wait_log("no free device matches")
    wait_status(daemon, "connected")
    assert pilot.baud == 4800


def test_a_pty_holds_nothing_for_its_next_reader(scene, tmp_path):
    path = tmp_path / "com1"
    run = scene(f"pty:{path}")
    wait_for(path.exists, "the pty")
    run.serve(3)
    with opened(path):
        run.serve(3)
        assert output_status(run.daemon)["clients"] == 1
    assert "problem" not in wait_status(run.daemon, "clients", lambda count: count == 0)
    with opened(path) as reader:
        reader.wait_fix(run.serve())
        assert seconds_in(reader.data) == [run.second]
    assert run.daemon.stop() == 0 and not path.is_symlink()


def test_a_pty_drops_what_a_reader_leaves_unread_and_returns_when_removed(scene, tmp_path):
    path = tmp_path / "com1"
    run = scene(f"pty:{path}")
    wait_for(path.exists, "the pty")
    with opened(path) as reader:
        for _ in range(30):
            run.serve(10)
        wait_for(lambda: not select.select([reader.fd], [], [], 0)[0], "stale fixes to be dropped")
        reader.wait_fix(run.serve())
        assert seconds_in(reader.data) == [run.second]
    path.unlink()
    wait_for(path.exists, "a new pty")


def test_a_pty_replaces_no_file_and_no_other_link(scene, tmp_path):
    (tmp_path / "notes").write_text("mine")
    (tmp_path / "com1").symlink_to("notes")
    scene(f"pty:{tmp_path}/com1").daemon.wait_log("is a link to something else")
    assert (tmp_path / "com1").read_text() == "mine"


def test_gpsd_reads_a_pty_as_it_would_a_receiver(scene, spawn, connect, tmp_path):
    run, port = scene(f"pty:{tmp_path}/com1"), free_port()
    wait_for((tmp_path / "com1").exists, "the pty")
    spawn("gpsd", "-N", "-n", "-b", "-S", port, os.path.realpath(tmp_path / "com1"))
    wait_status(run.daemon, "clients")
    pipe = spawn("gpspipe", "-w", f"127.0.0.1:{port}")
    run.serve_until(lambda: b'"lat":48.1173' in pipe.stdout)


def test_a_writable_pty_carries_commands_to_the_receiver(gateway, pty, tmp_path):
    line, path, config = pty(), tmp_path / "com1", tmp_path / "navgate.conf"
    config.write_text(f"[nmea]\naddress=pty:{path}\nwritable=yes\n")
    daemon = gateway(f"{line.path}@9600", "--config", config)
    line.write(wire.nmea_epoch(0))
    daemon.wait_log("receiving nmea")
    command, reader = wire.nmea("PSRF103,00,01,00,01"), Reader(line.master)
    with open(os.open(path, os.O_WRONLY | os.O_NOCTTY), "wb", buffering=0) as port:
        port.write(command)
        wait_for(lambda: reader.poll() == command, "the command")


def test_a_connection_is_made_when_the_server_comes_and_made_again(scene):
    port = free_port()
    run = scene(f"tcp-connect://127.0.0.1:{port}")
    assert not wait_status(run.daemon, "problem", lambda text: "refused" in text)["connected"]
    run.serve()
    with socket.create_server(("127.0.0.1", port)) as server:
        server.settimeout(harness.PATIENCE)
        for reconnects in range(2):
            with server.accept()[0] as peer:
                wait_status(run.daemon, "reconnects", reconnects.__eq__)
                wait_status(run.daemon, "connected")
                reader = Reader(peer.fileno())
                reader.wait_fix(run.serve())
                assert seconds_in(reader.data) == [run.second]


def test_a_server_that_stops_reading_costs_nobody_else_a_fix_and_no_half_sentence(scene):
    with socket.socket() as server:
        server.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        server.bind(("127.0.0.1", 0))
        server.listen()
        server.settimeout(harness.PATIENCE)
        run = scene(f"tcp-connect://127.0.0.1:{server.getsockname()[1]}")
        with server.accept()[0] as peer:
            run.serve_until(lambda: output_status(run.daemon)["left_out"], epochs=25)
            wait_status(run.daemon, "problem")
            reader = Reader(peer.fileno())
            wait_for(lambda: run.serve() - 1 in seconds_in(reader.poll()), "fresh fixes")


def test_a_file_is_appended_to_follows_rotation_and_is_whole_at_exit(scene, tmp_path):
    path = tmp_path / "logs" / "out.nmea"
    run = scene(f"file:{path}")
    run.daemon.wait_log("cannot write to .*make its directory")
    (tmp_path / "made").mkdir()
    (tmp_path / "made" / "out.nmea").write_bytes(wire.nmea_epoch(99))
    (tmp_path / "made").rename(path.parent)
    wait_status(run.daemon, "connected")
    run.serve()
    old = path.rename(tmp_path / "out.1")
    run.serve_until(path.exists)
    run.serve(20)
    assert run.daemon.stop() == 0
    assert seconds_in(old.read_bytes() + path.read_bytes()) == [99, *range(run.second + 1)]


def test_a_full_disk_is_a_problem_leaves_no_half_sentence_and_passes(scene, tmp_path):
    path = tmp_path / "out.nmea"
    run = scene(f"file:{path}")
    wait_status(run.daemon, "connected")
    resource.prlimit(run.daemon.pid, resource.RLIMIT_FSIZE, (1001, resource.RLIM_INFINITY))
    run.serve_until(lambda: "cannot write to" in run.daemon.log)
    resource.prlimit(run.daemon.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    run.serve_until(lambda: path.stat().st_size > 2000)
    assert run.daemon.stop() == 0 and run.second in seconds_in(path.read_bytes())


def test_a_stuck_disk_holds_up_neither_clients_nor_the_exit(scene, tmp_path):
    flag = tmp_path / "stuck"
    flag.touch()
    run = scene(f"file:{tmp_path}/out.nmea",
                env=disguised(tmp_path, "STUCK_DISK") | {"STUCK_WHILE": str(flag)})
    run.serve_until(lambda: output_status(run.daemon)["left_out"], epochs=25)
    wait_status(run.daemon, "problem", lambda text: "takes no more" in text)
    assert run.daemon.stop(patience=5) == 0


def test_a_fifo_is_written_only_while_it_has_a_reader(scene, tmp_path):
    os.mkfifo(path := tmp_path / "fifo")
    run = scene(path)
    wait_status(run.daemon, "problem", lambda text: "nothing reads" in text)
    run.serve()
    with opened(path) as reader:
        wait_status(run.daemon, "connected")
        reader.wait_fix(run.serve())
        assert seconds_in(reader.data) == [run.second]


def test_stdout_carries_nothing_but_the_stream(scene):
    run = scene("-")
    wait_status(run.daemon, "connected")
    run.serve(5)
    assert run.daemon.stop() == 0 and seconds_in(bytes(run.daemon.stdout)) == [0, 1, 2, 3, 4]


def test_a_blocked_and_then_closed_stdout_stalls_nothing_even_with_the_log_in_it(pty, connect):
    class Daemon:
        ports = {"gpsd": free_port(), "http": free_port()}
    line = pty()
    with subprocess.Popen([harness.NAVGATE, "run", f"{line.path}@115200", "--nmea", "-",
                           *(f"--{name}={port}" for name, port in Daemon.ports.items())],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        try:
            assert any(b"is ready" in text for text in process.stdout)
            run = Scene(Daemon, line, connect(Daemon.ports["gpsd"]).watch())
            run.serve_until(lambda: "problem" in output_status(Daemon), epochs=10)
            for _ in range(20):
                process.send_signal(signal.SIGHUP)  # each one logs
                run.serve()
            process.stdout.close()
            run.serve_until(lambda: "nothing reads" in output_status(Daemon).get("problem", ""))
        finally:
            process.terminate()
        assert process.wait(harness.PATIENCE) == 0


def test_tcp_with_a_host_still_listens_but_says_how_to_connect(scene, connect):
    port = free_port()
    run = scene(f"tcp://127.0.0.1:{port}")
    run.daemon.wait_log(f"warning: nmea: listening on .* write tcp-connect://127.0.0.1:{port}")
    assert output_status(run.daemon)["address"] == f"127.0.0.1:{port}"
    connect(port)
    second = harness.run("run", "/dev/absent", "--nmea", f"tcp://127.0.0.1:{port}")
    assert second.returncode == 1 and b"write tcp-connect://" in second.stderr

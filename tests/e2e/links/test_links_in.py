"""Sources that push to us, pipes, the kernel's GNSS devices, and a running gpsd."""

import os
import socket
import subprocess

import pytest

import harness
import web
import wire
from harness import free_port, wait_for
from lines import Reader, disguised


def receiver_status(daemon):
    return web.status(daemon)["receivers"][0]


def test_a_listener_takes_a_sender_and_a_newcomer_only_once_that_speaks(gateway, connect):
    port = free_port()
    daemon = gateway(f"tcp-listen://127.0.0.1:{port}", outputs=["gpsd"])
    daemon.wait_log("no sender is connected")
    client = connect(daemon.ports["gpsd"]).watch()

    def heard(sender, second):
        sender.send(wire.nmea_epoch(second))
        return wire.second_of(client.fix()) == second
    first = connect(port)
    assert heard(first, 0)
    connect(port).close()
    silent = connect(port)
    assert heard(first, 1) and "takes over" not in daemon.log
    assert heard(silent, 2) and first.file.read() == b""
    silent.close()
    assert client.report("TPV")["mode"] == 1
    assert heard(connect(port), 3)


def test_senders_that_connect_for_each_fix_lose_none_and_leak_nothing(gateway, connect):
    port = free_port()
    daemon = gateway(f"tcp-listen://{port}", outputs=["gpsd"])
    daemon.wait_log("no sender is connected")
    client = connect(daemon.ports["gpsd"]).watch()
    before = len(os.listdir(f"/proc/{daemon.pid}/fd"))
    for second in range(50):
        with socket.create_connection(("127.0.0.1", port)) as sender:
            sender.sendall(wire.nmea_epoch(second))
    assert [wire.second_of(client.fix()) for _ in range(50)] == list(range(50))
    wait_for(lambda: len(os.listdir(f"/proc/{daemon.pid}/fd")) == before, "descriptors to close")


def test_a_listener_waits_for_its_port_and_hangs_up_on_a_silent_sender(gateway, connect, tmp_path):
    port, config = free_port(), tmp_path / "navgate.conf"
    config.write_text(f"[receiver]\nsource=tcp-listen://{port}\ntimeout=1\n")
    with socket.create_server(("127.0.0.1", port)):
        daemon = gateway("--config", config, outputs=["gpsd"])
        daemon.wait_log("cannot listen.*who has it")
    daemon.wait_log("no sender is connected")
    assert connect(port).file.read() == b""


def test_a_reload_hands_a_port_from_a_source_to_an_output(gateway, connect, tmp_path):
    ports, config = [free_port(), free_port()], tmp_path / "navgate.conf"
    text = "[receiver a]\nsource=tcp-listen://{}\n[gpsd]\naddress={}\n"
    config.write_text(text.format(*ports))
    daemon = gateway("--config", config)
    daemon.wait_log("no sender")
    config.write_text(text.format(*reversed(ports)))
    assert daemon.reload()
    daemon.wait_log(f"{ports[1]}: no sender")
    client = connect(ports[0]).watch()
    connect(ports[1]).send(wire.nmea_epoch(5))
    assert wire.second_of(client.fix()) == 5


def test_a_fifo_is_read_from_writer_after_writer_and_when_made_anew(gateway, connect, tmp_path):
    os.mkfifo(path := tmp_path / "fifo")
    client = connect(gateway(path, outputs=["gpsd"]).ports["gpsd"]).watch()
    for second in range(3):
        path.write_bytes(wire.nmea_epoch(second))
        assert wire.second_of(client.fix()) == second
        if second == 1:
            path.unlink()
            os.mkfifo(path)


@pytest.mark.parametrize("piped", [True, False])
def test_stdin_to_stdout(piped, tmp_path):
    path = tmp_path / "drive.log"
    path.write_bytes(b"".join(wire.nmea_epoch(n / 10) for n in range(5)))
    with path.open("rb") as file, subprocess.Popen(
            [harness.NAVGATE, "run", "-", "--nmea", "-"], stdin=subprocess.PIPE if piped else file,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            if piped:
                process.stdin.write(file.read())
                process.stdin.close()
            reader = Reader(process.stdout.fileno())
            reader.wait_fix(0)
            reader.wait_fix(0.4)
            assert any(b"has ended" in line for line in process.stderr)
        finally:
            process.terminate()
        assert process.wait() == 0


def test_stdin_that_is_no_stream_says_so(gateway):
    gateway("-", outputs=["gpsd"]).wait_log("standard input is not a stream")


def test_a_gnss_device_has_no_speed_and_its_writes_stall_nothing(gateway, pty, connect, tmp_path):
    line, flag, config = pty("gnss0"), tmp_path / "stuck", tmp_path / "navgate.conf"
    flag.touch()
    config.write_text(f"[receiver]\nsource={line.path}\non_appear=rate GGA 1\n")
    daemon = gateway("--config", config, outputs=["gpsd", "http"],
                     env=disguised(tmp_path, "GNSS") | {"STUCK_WHILE": str(flag)})
    client, reader = connect(daemon.ports["gpsd"]).watch(), Reader(line.master)
    seconds = iter(range(10000))

    def serve():
        line.write(wire.nmea_epoch(second := next(seconds)))
        return wire.second_of(client.fix()) == second
    wait_for(lambda: serve() and len(os.listdir(f"/proc/{daemon.pid}/task")) > 1, "the write")
    assert serve() and "baud" not in receiver_status(daemon) and reader.poll() == b""
    flag.unlink()
    wait_for(lambda: b"$PSRF103" in reader.poll(), "the command")


def test_no_speed_is_hunted_for_on_cdc_acm(gateway, pty, tmp_path):
    line = pty()
    daemon = gateway(line.path, outputs=["gpsd"], env=disguised(tmp_path, "CDC_ACM"))
    speeds = set()

    def advised():
        line.write(b"\xF8\x80" * 300)
        speeds.add(line.baud)
        return "if it is a bridge" in daemon.log
    wait_for(advised, "advice")
    assert speeds == {9600}


@pytest.fixture
def gpsd(spawn):
    """gpsd(port, devices...) is the real one, which only reads them."""
    return lambda port, *devices: spawn("gpsd", "-N", "-n", "-b", "-S", port, *devices)


@pytest.mark.parametrize("protocol", ["nmea", "sirf"])
def test_a_running_gpsd_gives_its_receivers_bytes_and_again_after_a_restart(
        protocol, gateway, gpsd, sim, connect):
    port = free_port()
    device = os.path.realpath(sim(protocol, "--rate", 5, "--baud", 115200).path)
    daemon = gateway(f"gpsd://127.0.0.1:{port}", outputs=["gpsd", "http"])
    client = connect(daemon.ports["gpsd"]).watch()
    for _ in range(2):
        os.chmod(device, 0o666)  # gpsd gives up root
        peer = gpsd(port, "-s", 115200, device)
        assert client.fix()["device"] == f"gpsd://127.0.0.1:{port}"
        status = receiver_status(daemon)
        assert status["protocol"] == protocol and status["counters"]["skipped_bytes"] == 0
        peer.stop()
        client.report("DEVICE", lambda report: report["activated"] == 0)


def test_one_of_a_gpsds_devices_is_read_the_first_or_the_one_named(gateway, gpsd, pty, connect):
    lines, port = [pty("a"), pty("b")], free_port()
    devices = [os.ttyname(line.slave) for line in lines]
    gpsd(port, *devices)
    url = f"gpsd://127.0.0.1:{port}"
    daemon = gateway(f"first={url}", f"named={url}{devices[1]}", f"wrong={url}/dev/other",
                     outputs=["gpsd", "http"])
    daemon.wait_log(f"wrong: .*no such device; it has {devices[0]}")
    seconds = iter(range(10000))

    def latitudes():
        second = next(seconds)
        for line, latitude in zip(lines, ("1000.0000", "2000.0000")):
            line.write(wire.nmea_epoch(second, latitude))
        found = [each["fix"].get("lat") for each in web.status(daemon)["receivers"]]
        return all(found[:2]) and found
    assert wait_for(latitudes, "both fixes") == [10, 20, None]


def test_a_plain_stream_taken_for_gpsd_is_told_so_and_sent_nothing(gateway):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(harness.PATIENCE)
        daemon = gateway(f"gpsd://127.0.0.1:{server.getsockname()[1]}", outputs=["gpsd"])
        with server.accept()[0] as peer:
            peer.sendall(wire.nmea("GPTXT,01,01,02,hello"))
            daemon.wait_log("does not answer as gpsd does.*write tcp://")
            assert peer.recv(100) == b""


def test_the_default_outputs_make_way_for_a_local_gpsd_and_a_listening_source(tmp_path):
    (config := tmp_path / "navgate.conf").write_text(
        "[receiver a]\nsource=gpsd://localhost\n[receiver b]\nsource=tcp-listen://0.0.0.0:10110\n")
    shown = harness.run("check", config).stdout.decode()
    assert "gpsd: listens on 127.0.0.1:2948" in shown
    assert "nmea: listens on 127.0.0.1:10111" in shown


def test_decode_waits_for_a_sender_and_replays_a_file(spawn, tmp_path):
    port = free_port()
    process = spawn(harness.NAVGATE, "decode", f"tcp-listen://{port}")

    def sent():
        with socket.socket() as sender:
            return sender.connect_ex(("127.0.0.1", port)) == 0 and sender.send(wire.nmea_epoch(0))
    wait_for(sent, "the listener")
    assert process.wait() == 0 and b"GGA" in process.stdout
    (tmp_path / "drive.log").write_bytes(wire.nmea_epoch(0))
    assert harness.run("decode", f"file:{tmp_path}/drive.log").stdout == process.stdout

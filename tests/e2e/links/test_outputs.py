"""The NMEA and SBP outputs: forms, passthrough, rate limits and failover."""

import socket
import struct

import pytest

import harness
import wire
from harness import wait_for

AIS = wire.nmea("AIVDM,1,1,,A,13u?etPv2;0n:dDPwUM1U1Cb069D,0", start="!")


def admitted(client):
    """Returns once the gateway has accepted the client: it says "no fix" while nothing comes."""
    client.sentence("GSA")
    return client


def test_one_fix_reaches_all_three_ports(gateway, pty, connect):
    line = pty()
    ports = gateway(line.path, outputs=["gpsd", "nmea", "sbp"]).ports
    plotter, robot = connect(ports["nmea"]), connect(ports["sbp"])
    assert wire.read_sbp(robot.file)[0] in (0xFFFF, 0x0102)
    watcher = connect(ports["gpsd"]).watch()
    line.write(wire.nmea_epoch(0))
    assert watcher.fix()["lat"] == 48.1173
    assert plotter.sentence("GGA", lambda fields: fields[2])[2:4] == ["4807.0380000", "N"]
    payload = robot.until(lambda: wire.read_sbp(robot.file),
                          lambda frame: frame[0] == 0x020A and frame[2][-1])[2]
    assert struct.unpack_from("<Iddd", payload) == pytest.approx(
        (216018000, 48.1173, 11.5166666667, 592.3), abs=1e-9)


def test_listens_on_loopback_only_unless_told(gateway, pty, connect):
    port = harness.free_port()
    daemon = gateway(pty().path, "--nmea", f"0.0.0.0:{port}", outputs=["gpsd"])
    connect(port, host="127.0.0.2")
    with pytest.raises(ConnectionRefusedError):
        connect(daemon.ports["gpsd"], host="127.0.0.2")


def test_a_port_in_use_fails_the_start(pty):
    with socket.create_server(("127.0.0.1", harness.free_port())) as taken:
        result = harness.run("run", pty().path, "--nmea", taken.getsockname()[1])
    assert result.returncode == 1 and b"Address already in use" in result.stderr


def test_what_the_model_lacks_passes_through_unchanged(gateway, pty, connect):
    line = pty()
    ports = gateway(line.path, outputs=["nmea", "sbp"]).ports
    plotter, robot = connect(ports["nmea"]), connect(ports["sbp"])
    wire.read_sbp(robot.file)
    admitted(plotter)
    from_base = (0x020A, 0, bytes(range(34)))
    line.write(AIS + b"$SDDPT,1,2*00\r\n" + b"$IIMTW,11.5,C\n" + wire.sbp(0x020A, from_base[2], 0)
               + wire.sbp(0x004A, b"obs"))
    assert plotter.until(plotter.line, lambda text: text[:3] != "$GN") == AIS.decode().strip()
    assert plotter.line() == "$IIMTW,11.5,C"
    assert robot.until(lambda: wire.read_sbp(robot.file), lambda frame: frame[1] == 0) == from_base
    assert wire.read_sbp(robot.file) == (0x004A, 0x1234, b"obs")


def test_udp_output_in_the_legacy_dialect_with_chosen_sentences_and_a_rate_limit(configured, pty):
    line = pty()
    with socket.socket(type=socket.SOCK_DGRAM) as plotter:
        plotter.bind(("127.0.0.1", 0))
        plotter.settimeout(harness.PATIENCE)
        configured(f"[receiver]\nsource={line.path}\n[nmea]\ndialect=legacy\nsentences=rmc\n"
                   f"max_rate=1\naddress=udp://127.0.0.1:{plotter.getsockname()[1]}\n")
        line.write(b"".join(wire.nmea_epoch(step / 5) for step in range(11)))
        datagrams = (data for data in iter(lambda: plotter.recv(999), b"") if b",V," not in data)
        assert [next(datagrams) for _ in range(3)] == [
            wire.nmea(f"GPRMC,12000{second}.00,A,4807.0380,N,01131.0000,E,10.00,84.4,050324,,,A")
            for second in range(3)]


class Pair:
    """A preferred receiver at 10 degrees north and a spare at 20, behind one NMEA port."""

    def __init__(self, configured, pty, connect, return_after):
        self.main, self.spare, self.second = pty("main"), pty("spare"), 0
        port = harness.free_port()
        self.daemon = configured(
            f"[receiver spare]\nsource={self.spare.path}\n"
            f"[receiver main]\nsource={self.main.path}\n"
            f"[nmea]\naddress={port}\nreceivers=main, spare\nreturn_after={return_after}\n"
            f"[gpsd]\naddress={(gpsd := harness.free_port())}\n")
        self.plotter, self.watcher = connect(port), connect(gpsd).watch()

    def step(self, main):
        """One epoch from each, `main` with a fix, without one (False) or silent (None)."""
        self.second += 1
        for line, latitude, valid in ((self.main, "10", main), (self.spare, "20", True)):
            if valid is not None:
                line.write(wire.nmea_epoch(self.second, latitude + "00.0", valid))
                self.watcher.report("TPV", lambda tpv: "time" in tpv)
        self.spare.write(AIS)  # marks the end of what this step gave
        lines = iter(self.plotter.line, AIS.decode().strip())
        return [text.split(",")[2][:2] for text in lines if text.startswith("$GNGGA,1")]


def test_fails_over_at_once_and_does_not_flap(configured, pty, connect):
    pair = Pair(configured, pty, connect, return_after=3600)
    assert [pair.step(main) for main in (True, True, False, True, False, True, True)] == (
        [["10"]] * 2 + [["20"]] * 5)


def test_fails_over_from_a_silent_receiver_and_returns_when_it_is_steady(configured, pty, connect):
    pair = Pair(configured, pty, connect, return_after=0.3)
    assert pair.step(True) == ["10"]
    wait_for(lambda: pair.step(None) == ["20"], "the spare")
    wait_for(lambda: pair.step(True) == ["10"], "the return")
    pair.daemon.wait_log("now following main instead of spare")


def test_instruments_add_to_the_followed_receiver(gateway, pty, connect):
    gps, instruments = pty("gps"), pty("instruments")
    plotter = admitted(connect(gateway(gps.path, instruments.path, outputs=["nmea"]).ports["nmea"]))
    gps.write(wire.nmea_epoch(0))
    plotter.sentence("GGA", lambda fields: fields[2])
    instruments.write(wire.nmea("SDDPT,12.4,0.5") + wire.nmea("HEHDT,271.5,T"))
    assert plotter.sentence("DPT")[1] == "12.4" and plotter.sentence("HDT")[1] == "271.50"


def test_a_stray_byte_does_not_hold_up_a_writers_frames(configured, pty, connect):
    line, port, command = pty(), harness.free_port(), wire.nmea("PSRF105,0")
    daemon = configured(f"[receiver]\nsource={line.path}\n[nmea]\naddress={port}\nwritable=yes\n")
    line.write(wire.nmea_epoch(0))
    daemon.wait_log("receiving nmea")
    connect(port).send(b"U" + command)
    assert wait_for(lambda: line.write(wire.nmea_epoch(1)) or line.read(), "the frame") == command

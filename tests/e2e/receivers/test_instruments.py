"""Sources that report no position, and the forms in which a boat's NMEA comes and goes."""

import socket

import pytest

import harness
import web
import wire
from clocks import slow_clock
from harness import wait_for

AIS = wire.nmea("AIVDM,1,1,,A,13u?etPv2;0n:dDPwUM1U1Cb069D,0", start="!")
TAG = wire.nmea("s:mast,c:1700000000", start="\\").strip() + b"\\"


@pytest.fixture
def plotter():
    """A UDP socket, which hears an output from its first moment."""
    with socket.socket(type=socket.SOCK_DGRAM) as made:
        made.bind(("127.0.0.1", 0))
        made.settimeout(harness.PATIENCE)
        yield made


def address_of(plotter):
    return f"udp://127.0.0.1:{plotter.getsockname()[1]}"


def test_only_an_output_with_a_gnss_receiver_says_no_fix(configured, pty, connect, plotter):
    ais, quiet, gps, both = pty("ais"), pty("quiet"), pty("gps"), harness.free_port()
    daemon = configured(
        f"[receiver ais]\nsource={ais.path}\n[receiver gps]\nsource={gps.path}\n"
        f"[receiver quiet]\nsource={quiet.path}\ninstrument=yes\n"
        f"[nmea traffic]\naddress={address_of(plotter)}\nreceivers=ais, quiet\n"
        f"[nmea both]\naddress={both}\nreceivers=ais, gps\n")
    ais.write(AIS)
    assert plotter.recv(999) == AIS
    gps.write(wire.nmea_epoch(0))
    daemon.wait_log("gps: receiving")
    gps.unplug()
    client = connect(both)
    for _ in range(4):  # a second each, which outlasts the others' wait for a first epoch
        client.sentence("RMC", lambda fields: fields[2] == "V")
    ais.write(AIS)
    assert plotter.recv(999) == AIS


def test_an_instrument_is_healthy_while_it_is_there(gateway, pty):
    compass = pty("compass")
    daemon = gateway(compass.path, outputs=web.OUTPUTS)
    compass.write(wire.nmea("HEHDT,271.5,T"))
    daemon.wait_log("receiving nmea")
    status = web.status(daemon)["receivers"][0]
    assert status["instrument"] is True and "problem" not in status
    assert web.fetch(daemon, "/healthz").status == 200
    metrics = web.fetch(daemon, "/metrics").text
    assert 'navgate_receiver_instrument{receiver="compass"} 1' in metrics
    assert "fix_mode" not in metrics and "fix_kind" not in metrics
    shown = harness.run("ctl", "status").stdout
    assert b"instrument" in shown and b"problem" not in shown and b"no fix" not in shown
    compass.unplug()
    wait_for(lambda: web.fetch(daemon, "/healthz").status == 503, "the loss")


def test_a_feed_yet_to_speak_causes_no_void_sentences(configured, connect, plotter, tmp_path):
    port, both = harness.free_port(), harness.free_port()
    configured(f"[receiver ais]\nsource=udp://127.0.0.1:{port}\n"
               f"[receiver far]\nsource=tcp://127.0.0.1:{harness.free_port()}\n"
               f"[receiver gps]\nsource={tmp_path}/unplugged\n"
               f"[nmea traffic]\naddress={address_of(plotter)}\nreceivers=far, ais\n"
               f"[nmea both]\naddress={both}\n")
    client = connect(both)
    for _ in range(4):
        client.sentence("RMC", lambda fields: fields[2] == "V")
    plotter.sendto(AIS, ("127.0.0.1", port))
    assert plotter.recv(999) == AIS


def test_a_talker_that_never_speaks_is_a_fault(configured, pty):
    line, http = pty(), harness.free_port()
    daemon = configured(f"[receiver]\nsource={line.path}@4800\ntalker=GN\n[http]\naddress={http}\n"
                        f"[nmea]\naddress={harness.free_port()}\n")
    daemon.ports = {"http": http}

    def is_logged():
        line.write(wire.nmea("YDGLL,4807.123,N,01131.543,E,101500.00,A,A"))
        return "no position comes from talker GN" in daemon.log
    wait_for(is_logged, "the warning")
    health = web.fetch(daemon, "/healthz")
    assert health.status == 503 and "talker GN" in health.text


def test_an_instrument_does_not_hide_a_receiver_without_a_fix(gateway, pty):
    ais, gps = pty("ais"), pty("gps")
    daemon = gateway(ais.path, gps.path, outputs=web.OUTPUTS)
    ais.write(AIS)
    gps.write(wire.nmea("GPGSV,1,1,00"))
    daemon.wait_log("receiving nmea", count=2)
    assert [web.fetch(daemon, "/healthz" + query).status
            for query in ("", "?receiver=ais", "?receiver=gps")] == [503, 200, 503]


def test_tag_blocks_are_no_damage_and_are_kept_on_request(configured, pty, plotter):
    line, http = pty(), harness.free_port()
    daemon = configured(f"[receiver]\nsource={line.path}\ninstrument=yes\n[http]\naddress={http}\n"
                        f"[nmea kept]\naddress={address_of(plotter)}\ntag_blocks=yes\n"
                        f"[nmea plain]\naddress={address_of(plotter)}\n")
    daemon.ports = {"http": http}
    line.write(TAG + AIS + AIS)
    assert sorted(plotter.recv(999) for _ in range(4)) == [AIS, AIS, AIS, TAG + AIS]
    counters = web.status(daemon)["receivers"][0]["counters"]
    assert (counters["skipped_bytes"], counters["checksum_errors"]) == (0, 0)


def test_convert_keeps_tag_blocks_on_request():
    for option, expected in (("--passthrough", AIS), ("--tag-blocks", TAG + AIS)):
        result = harness.run("convert", "--to", "nmea", option, stdin=TAG + AIS)
        assert result.stdout == expected and b" 0 bytes skipped" in result.stderr


def test_datagrams_need_no_line_end_and_may_split_a_sentence(configured, plotter):
    port = harness.free_port()
    daemon = configured(f"[receiver]\nsource=udp://127.0.0.1:{port}\ninstrument=yes\n"
                        f"[nmea]\naddress={address_of(plotter)}\n", env=slow_clock())
    daemon.wait_log("sending to")

    def send(*datagrams):
        for datagram in datagrams:
            plotter.sendto(datagram, ("127.0.0.1", port))
    wait_for(lambda: f":{port:04X} " in open("/proc/net/udp").read(), "the source's socket")
    send(b"$SDDPT,12.4,0.5", b"$IIMTW,1", b"1.5,C", AIS.strip(), b"$SDDPT,12.5,0.5")
    assert [plotter.recv(999) for _ in range(4)] == [
        b"$SDDPT,12.4,0.5\r\n", b"$IIMTW,11.5,C\r\n", AIS, b"$SDDPT,12.5,0.5\r\n"]


@pytest.mark.parametrize("talker, dialect, sent", [
    ("HE", "4.11", b"$HEHDT"), ("HC", "legacy", b"$HCHDT"), ("GP", "4.11", b"$GPHDT"),
    ("GN", "legacy", b"$GPHDT")])
def test_a_heading_keeps_its_talker(talker, dialect, sent):
    data = wire.nmea_epoch(0) + wire.nmea(f"{talker}HDT,271.5,T")
    made = harness.run("convert", "--to", "nmea", "--dialect", dialect, stdin=data).stdout
    assert sent + b",271.5" in made and made.count(b"HDT") == 1


def test_gll_can_be_chosen(configured, pty, plotter):
    line = pty()
    configured(f"[receiver]\nsource={line.path}\n"
               f"[nmea]\naddress={address_of(plotter)}\nsentences=gll\ndialect=legacy\n")
    line.write(wire.nmea_epoch(0))
    datagrams = (data for data in iter(lambda: plotter.recv(999), b"") if b",V," not in data)
    assert next(datagrams) == wire.nmea("GPGLL,4807.0380,N,01131.0000,E,120000.00,A,A")

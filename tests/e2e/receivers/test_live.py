"""Receivers' bytes arriving live, on every kind of source."""

import json
import random
import re
import socket
import threading

import pytest

import harness
import wire
from clocks import slow_clock
from control_rig import write_config
from harness import run, wait_for

RECORDINGS = {
    "nmea/ublox-zed-f9p-nmea.log": "2020-07-01", "nmea/eXplorist210.log": "2007-01-01",
    "nmea/garmin48.log": "2005-01-01", "nmea/telit-he910.log": "2014-01-01",
    "nmea/rst39.log": "2014-02-19",
    "nmea/quectelLC79D.log": "2020-01-01", "sirf/sirf2.log": "2021-12-09",
    "sirf/bu303-moving.log": "2005-06-09", "sirf/logger-moving.sbn": "2008-11-07",
    "osp/sirfstarv.log": "2019-04-24", "sbp/roundtrip.sbp": "2020-03-25",
    "sbp/piksi-v2-damaged.sbp": "2015-12-15",
}


def trickle(line, data):
    sizes = random.Random(1)
    at = 0
    while at < len(data):
        size = sizes.randint(1, 40)
        line.write(data[at:at + size])
        at += size


def assert_same_as_convert(gateway, pty, connect, data, date):
    """Without estimates: a live fix does not wait for a sky that follows it, and uses the last."""
    reports = run("convert", "--to", "json", "--date", date, "--no-estimates",
                  stdin=data).stdout.splitlines()
    wanted = [r for r in map(json.loads, reports) if r["class"] == "TPV" and r["mode"] >= 2]
    assert wanted
    line = pty()
    port = harness.free_port()
    config = write_config(f"[gpsd]\naddress = {port}\nestimates = no\n")
    gateway(f"{line.path}@115200", "--date", date, "--config", config, env=slow_clock())
    client = connect(port).watch()
    writer = threading.Thread(target=trickle, args=(line, data))
    writer.start()
    got = [client.fix() for _ in wanted]
    writer.join()
    assert [fix | {"device": None} for fix in got] == [fix | {"device": None} for fix in wanted]


@pytest.mark.parametrize("name", RECORDINGS)
def test_a_recording_trickled_into_a_pty_gives_what_convert_gives(gateway, pty, connect, capture,
                                                                  name):
    assert_same_as_convert(gateway, pty, connect, capture(name).read_bytes(), RECORDINGS[name])


@pytest.mark.parametrize("protocol", ["sirf", "osp", "nmea", "sbp"])
def test_a_drive_trickled_into_a_pty_gives_what_convert_gives(gateway, pty, connect, protocol):
    data = run("sim", "--protocol", protocol, "--stdout", "--count", 40,
               "--start", "2024-03-05T12:00:00Z").stdout
    assert_same_as_convert(gateway, pty, connect, data, "2024-03-05")


def test_once_the_cycle_is_learned_a_fix_leaves_on_its_last_message(gateway, pty, connect):
    """The depth sentence behind each epoch shows the order: no pause can have come before it."""
    line = pty()
    client = connect(gateway(line.path, outputs=["gpsd", "nmea"]).ports["nmea"])
    client.sentence("RMC")  # "no fix": the gateway has accepted us
    line.write(b"".join(wire.nmea_epoch(second) for second in range(4)))
    client.sentence("GGA", lambda fields: fields[1] == "120003.000")
    client.sentence("ZDA")
    line.write(wire.nmea_epoch(4) + wire.nmea("SDDPT,12.4,0.5"))
    assert client.line().startswith("$GNGGA,120004.000,4807")


def test_a_false_start_does_not_hold_up_what_is_behind_it(gateway, pty, connect):
    line = pty()
    client = connect(gateway(line.path, outputs=["gpsd"]).ports["gpsd"]).watch()
    line.write(b"\xA0\xA2\x07\xFF" + wire.nmea_epoch(0))
    assert wire.second_of(client.fix()) == 0


def test_the_protocol_may_change_in_mid_stream(gateway, pty, connect):
    line = pty()
    client = connect(gateway(line.path, outputs=["gpsd"]).ports["gpsd"]).watch()
    line.write(wire.nmea_epoch(0) + wire.sbp_epoch(1, 10.0, 20.0) + wire.nmea_epoch(2))
    fixes = [client.fix() for _ in range(3)]
    assert [(wire.second_of(fix), round(fix["lat"])) for fix in fixes] == [
        (0, 48), (1, 10), (2, 48)]


def test_a_tcp_source_is_retried_and_its_clients_are_told(gateway, connect):
    port = harness.free_port()
    daemon = gateway(f"boat=tcp://localhost:{port}", outputs=["gpsd", "nmea"])
    watcher, plotter = connect(daemon.ports["gpsd"]).watch(), connect(daemon.ports["nmea"])
    assert plotter.sentence("RMC")[2] == "V" and plotter.sentence("RMC")[2] == "V"
    with socket.create_server(("127.0.0.1", port)) as server:
        server.settimeout(harness.PATIENCE)
        for second in (0, 1):
            with server.accept()[0] as peer:
                peer.sendall(wire.nmea_epoch(second))
                assert wire.second_of(watcher.fix()) == second
            lost = watcher.report("TPV")
            assert lost["mode"] == 1 and "lat" not in lost
    daemon.wait_log("closed by the other end", 2)
    assert daemon.log.count("Connection refused") <= 2  # before, and perhaps after
    assert daemon.log.count("boat: receiving nmea") == 2


def test_a_link_that_catches_up_in_a_burst_costs_no_client_its_place(gateway, connect):
    data = run("sim", "--protocol", "sbp", "--stdout", "--count", 300).stdout
    with socket.create_server(("127.0.0.1", 0)) as server:
        daemon = gateway(f"tcp://127.0.0.1:{server.getsockname()[1]}", outputs=["gpsd"])
        client = connect(daemon.ports["gpsd"]).watch()
        with server.accept()[0] as peer:
            peer.sendall(data)
            assert len({client.fix()["time"] for _ in range(300)}) == 300


def test_a_udp_source(gateway, connect):
    port = harness.free_port()
    daemon = gateway(f"udp://{port}", outputs=["gpsd"], env=slow_clock())
    client = connect(daemon.ports["gpsd"]).watch()
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for datagram in (b"", *wire.nmea_epoch(7).split()):  # some senders leave out the line end
            sender.sendto(datagram, ("127.0.0.1", port))
    fix = client.fix()
    assert wire.second_of(fix) == 7 and fix["altMSL"] == 545.4


def test_a_file_is_replayed_at_its_own_pace_and_then_ends(gateway, connect, tmp_path):
    path = tmp_path / "drive.log"
    daemon = gateway(f"file:{path}", outputs=["gpsd"])
    client = connect(daemon.ports["gpsd"]).watch(pps=True)
    daemon.wait_log("cannot open")
    (tmp_path / "new").write_bytes(b"".join(wire.nmea_epoch(step / 4) for step in range(12)))
    (tmp_path / "new").rename(path)
    offsets = [client.report("TOFF") for _ in range(12)]
    assert [toff["real_nsec"] // 250_000_000 for toff in offsets] == [0, 1, 2, 3] * 3
    sent = [toff["clock_sec"] + toff["clock_nsec"] / 1e9 for toff in offsets]
    assert sent[-1] - sent[0] > 0.5  # not in one rush, though a late start is made good
    daemon.wait_log("the recording has ended")


def test_a_stale_position_is_withdrawn(gateway, pty, connect):
    line = pty()
    client = connect(gateway(line.path, outputs=["gpsd"]).ports["gpsd"]).watch()
    line.write(wire.nmea_epoch(0))
    client.fix()
    assert client.report("TPV") == {"class": "TPV", "device": str(line.path), "mode": 1}
    client.send("?POLL;")
    assert "lat" not in client.report("POLL")["tpv"][0]


def test_other_traffic_on_the_line_does_not_hold_a_fix_back(gateway, pty, connect):
    line = pty()
    client = connect(gateway(line.path, outputs=["gpsd"]).ports["gpsd"]).watch()
    line.write(wire.nmea_epoch(0))

    def poll():
        line.write(wire.nmea("SDDPT,12.4,0.5"))
        client.send("?POLL;")
        return client.report("POLL")["tpv"][0]
    wait_for(lambda: poll()["mode"] == 3, "the fix")
    wait_for(lambda: poll()["mode"] == 1, "its going stale")


def test_a_rolled_over_date_is_corrected_live_and_logged_once(gateway, pty, connect):
    line = pty()
    daemon = gateway(line.path, "--date", "2043-10-01", outputs=["gpsd"])
    client = connect(daemon.ports["gpsd"]).watch()
    line.write(wire.nmea_epoch(0) + wire.nmea_epoch(1))
    assert [client.fix()["time"][:10] for _ in range(2)] == ["2043-10-20"] * 2
    daemon.wait_log("rollover")
    assert daemon.log.count("1024 weeks") == 1


def test_what_a_receiver_says_of_its_health_is_logged_but_cannot_flood(gateway, pty, connect):
    line = pty()
    daemon = gateway(line.path, outputs=["gpsd"])
    client = connect(daemon.ports["gpsd"]).watch()
    line.write(b"".join(wire.sbp(0x0401, b"\x03jammed\nnavgate: %d" % n) for n in range(200)))
    line.write(wire.sbp_epoch(0, 1.0, 2.0))
    client.fix()
    wait_for(lambda: "jammed" in daemon.log, "the receiver's message")
    assert daemon.log.count("jammed") <= 12 and not re.search(r"(?m)^navgate: \d", daemon.log)

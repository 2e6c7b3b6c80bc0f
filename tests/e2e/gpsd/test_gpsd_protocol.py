"""gpsd's protocol, spoken by hand."""

import json
import os
import socket
import struct

import pytest

import wire
from harness import wait_for

GST = wire.nmea("GPGST,120000.00,1.1,2.0,1.0,30.0,1.5,1.25,3.0")
GSV = wire.nmea("GPGSV,1,1,02,05,40,083,46,46,30,200,")


@pytest.fixture
def served(gateway, pty, connect):
    line = pty()
    client = connect(gateway(line.path, outputs=["gpsd"]).ports["gpsd"])
    assert client.report()["class"] == "VERSION"
    return line, client


def test_watch_is_answered_with_devices_then_watch(served):
    line, client = served
    client.send('?WATCH={"enable":true,"json":true}')  # no ';', as Python's client has it
    devices, watch = client.report(), client.report()
    assert [device["path"] for device in devices["devices"]] == [str(line.path)]
    assert (watch["class"], watch["json"], watch["nmea"], watch["raw"]) == ("WATCH", True, False, 0)


def test_every_class_of_report(served):
    line, client = served
    client.watch(pps=True)
    line.write(wire.nmea_epoch(0) + GST + GSV + wire.nmea("GPHDT,271.5,T"))
    device = client.report("DEVICE")
    assert (device["driver"], device["native"], device["bps"]) == ("NMEA0183", 0, line.baud)
    toff, tpv, gst, att, sky = (client.report(kind) for kind in "TOFF TPV GST ATT SKY".split())
    assert (toff["real_sec"], toff["real_nsec"]) == (1709640000, 0)
    assert (tpv["epy"], tpv["epx"], tpv["epv"]) == (2.94, 2.45, 5.88)  # 95%, from one sigma
    assert (gst["lat"], gst["lon"], gst["orient"], att["heading"]) == (1.5, 1.25, 30, 271.5)
    assert sky["nSat"] == 2 and sky["satellites"][1] == {
        "PRN": 46, "gnssid": 1, "svid": 133, "el": 30, "az": 200, "used": False}


def test_poll_without_a_stream(served):
    line, client = served
    client.send('?WATCH={"enable":true};')
    client.report("WATCH")
    line.write(wire.nmea_epoch(0) + GSV)

    def poll():
        client.send("?POLL;")
        return client.report()
    answer = client.until(poll, lambda report: report["tpv"][0]["mode"] == 3)
    assert answer["active"] == 1 and len(answer["sky"][0]["satellites"]) == 2


def test_requests_may_be_split_or_joined(served):
    _, client = served
    client.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for byte in b'?VERSION;?DEVICES;\r\n ?DEVICE;?WATCH={"json":true,"x":"};{"}?WATCH;':
        client.send(bytes([byte]))
    classes = [client.report()["class"] for _ in range(7)]
    assert classes == "VERSION DEVICES DEVICE DEVICES WATCH DEVICES WATCH".split()


@pytest.mark.parametrize("request_, words", [
    (b"?FOO;", "Unrecognized request 'FOO'"),
    (b"GET / HTTP/1.0\r\n", "starts with '?'"),
    (b'?"\\\x1b\xff;', "Unrecognized"),
    (b'?WATCH={"json":1};', "json must be true or false"),
    (b'?WATCH={"raw":3};', "raw must be"),
    (b'?WATCH={"json":tru};', "Invalid WATCH"),
    (b'?WATCH={"device":"unclosed\n', "Invalid WATCH"),
    (b'?WATCH={"device":"/dev/none"};', "no such device"),
    (b'?DEVICE={"path":"/dev/none"};', "No such device"),
    (b'?WATCH={"device":"' + b"x" * 100000 + b'"};', "too long"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_request_gets_one_error_and_the_next_one_works(served, request_, words):
    _, client = served
    client.send(request_ + b"?VERSION;")
    assert words in client.report()["message"]
    assert client.report()["class"] == "VERSION"


def test_watching_one_device_and_ending_the_watch(gateway, pty, connect):
    bow, stern = pty("bow"), pty("stern")
    port = gateway(bow.path, stern.path, outputs=["gpsd"]).ports["gpsd"]
    both, one = connect(port).watch(), connect(port).watch(device=str(stern.path))
    for line in (bow, stern):
        line.write(wire.nmea_epoch(0))
        assert both.fix()["device"] == str(line.path)
    assert one.fix()["device"] == str(stern.path)
    one.watch(enable=False)
    stern.write(wire.nmea_epoch(1))
    both.fix()
    one.send("?VERSION;")
    assert one.report()["class"] == "VERSION"


def test_a_missing_receiver_does_not_talk_over_a_working_one(gateway, sim, connect, tmp_path):
    daemon = gateway(tmp_path / "none", sim("nmea", "--rate", 5).path, outputs=["gpsd"])
    client = connect(daemon.ports["gpsd"]).watch()
    client.fix()
    assert all(client.report("TPV")["mode"] == 3 for _ in range(12))


def test_nmea_and_raw_modes(gateway, pty, connect):
    line = pty()
    port = gateway(line.path, outputs=["gpsd"]).ports["gpsd"]
    as_nmea, as_hex, as_bytes = (connect(port).watch(json=False, **mode)
                                 for mode in ({"nmea": True}, {"raw": 1}, {"raw": 2}))
    sentence, frames = wire.nmea("PGRMZ,93,f,3"), wire.sbp_epoch(0, 1.5, -2.25)
    line.write(sentence + b"junk" + frames)
    assert as_nmea.sentence("GGA", lambda fields: fields[2])[2:6] == [
        "0130.0000000", "N", "00215.0000000", "W"]
    assert as_hex.line() == sentence.decode().strip() and as_hex.line() == frames[:19].hex()
    assert as_bytes.file.read(len(sentence) + 4 + len(frames)) == sentence + b"junk" + frames


def test_a_client_that_closes_its_sending_side_still_gets_answers(served):
    line, client = served
    client.send('?WATCH={"json":true}')
    client.socket.shutdown(socket.SHUT_WR)
    client.report("WATCH")
    line.write(wire.nmea_epoch(3))
    assert wire.second_of(client.fix()) == 3


def test_a_half_closed_watcher_that_goes_is_noticed_with_nothing_to_send(gateway, pty, connect):
    daemon = gateway(pty().path, outputs=["gpsd"])
    client = connect(daemon.ports["gpsd"]).watch(json=False, raw=2)
    with_client = len(os.listdir(f"/proc/{daemon.pid}/fd"))
    client.send("?VERSION")  # answered only once the gateway has seen the end
    client.socket.shutdown(socket.SHUT_WR)
    client.report("VERSION")
    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.close()
    wait_for(lambda: len(os.listdir(f"/proc/{daemon.pid}/fd")) < with_client, "it to be closed")


def test_a_poll_of_many_full_skies_fits_libgps(gateway, sim, connect):
    paths = [sim("nmea", "--rate", 5, name=f"sim{n}").path for n in range(4)]
    client = connect(gateway(*paths, outputs=["gpsd"]).ports["gpsd"])

    def is_full(text):
        """Until its first GSV, a sky has only the satellites in use."""
        return text.count('"mode":3') == 4 and all(
            sky.get("nSat", 0) > sky.get("uSat", 0) for sky in json.loads(text)["sky"])
    text = client.until(lambda: client.send("?POLL;") or client.line(), is_full)
    assert len(text) < 10238 and json.loads(text)["sky"][0]["nSat"] > 30


def test_a_receivers_text_stays_text(served):
    line, client = served
    client.watch()
    line.write(wire.sirf(b'\x06GSW"},\r\n{"class":\xff'))
    assert client.report("DEVICE")["subtype"] == 'GSW"},??{"class":?'


def test_the_fullest_sky_fits_libgps(served):
    line, client = served
    client.watch()
    signals = [(sat, code) for code, last in ((12, 63), (14, 36), (3, 28))
               for sat in range(1, last)]
    epoch = wire.sbp_epoch(0, 1.0, 2.0)
    for chunk in (signals[:62], signals[62:]):
        epoch += wire.sbp(0x0097, b"".join(struct.pack("<BBBb", *s, 170, -45) for s in chunk))
        epoch += wire.sbp(0x0061, b"".join(struct.pack("<BBB", *s, 181) for s in chunk))
    line.write(epoch)
    text = client.until(client.line, lambda text: '"SKY"' in text and '"nSat":112' in text)
    assert len(text) < 10238 and len(json.loads(text)["satellites"]) == 112

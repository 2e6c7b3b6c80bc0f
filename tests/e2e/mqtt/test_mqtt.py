"""Topics, payloads and settings of the MQTT output, against a real broker."""

import json
import signal

import pytest

import harness
import wire

pytest_plugins = ["mqtt_fixtures"]

FIX, SKY, STATUS = (f"navgate/van/gps/{leaf}" for leaf in ("fix", "sky", "status"))
GATEWAY = "navgate/van/status"


@pytest.mark.parametrize("version, qos", [("3.1.1", 1), ("5", 1), ("3.1.1", 0), ("3.1.1", 2),
                                          ("5", 2)])
def test_every_fix_is_the_tpv_that_gpsd_clients_get(mosquitto, van, connect, version, qos):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port, version=version, qos=qos, estimates="yes").start()
    client = connect(rig.process.ports["gpsd"]).watch()
    heard.track(until=rig.drive(300))
    assert ([tpv for tpv in heard.payloads(FIX) if tpv["mode"] >= 2]
            == [client.fix() for _ in range(300)])
    assert {each.qos for each in heard.messages if each.topic == FIX} == {qos}
    assert f"as navgate-van (p{5 if version == '5' else 2}, c1" in broker.process.log
    status = rig.wait_delivered()
    assert status["broker"] == f"mqtt://127.0.0.1:{broker.port}" and "problem" not in status
    assert status["published"] > 300
    assert (status["reconnects"], status["spool_bytes"], status["dropped"]) == (0, 0, 0)


def test_a_url_is_enough_and_the_statuses_are_retained(mosquitto, sim, gateway):
    broker = mosquitto()
    heard = broker.subscribe()
    process = gateway(f"gps={sim('osp', '--rate', 20).path}", "--name", "van",
                      "--mqtt", f"mqtt://localhost:{broker.port}")
    assert heard.wait(SKY, lambda sky: sky["satellites"])["class"] == "SKY"
    heard.wait(FIX, count=5)
    retained = broker.retained()
    assert set(retained) == {"ready", GATEWAY, STATUS} and retained[GATEWAY] == "online"
    assert json.loads(retained[STATUS]).items() >= {"state": "receiving", "fix": True,
                                                    "protocol": "osp"}.items()

    assert process.stop() == 0
    heard.wait(GATEWAY, lambda word: word == "offline")
    retained = broker.retained()
    assert (retained[GATEWAY], json.loads(retained[STATUS])["state"]) == ("offline", "stopped")


def test_the_will_says_offline(mosquitto, van):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port).start()
    heard.wait(GATEWAY)
    rig.process.stop(signal.SIGKILL)
    heard.wait(GATEWAY, count=2)
    assert heard.payloads(GATEWAY) == ["online", "offline"]
    assert broker.retained()[GATEWAY] == "offline"


def test_a_lost_receiver_is_one_no_fix_whatever_the_metering(mosquitto, van, connect):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port, interval="1h").start()
    client = connect(rig.process.ports["gpsd"]).watch()
    rig.drive(5)
    rig.line.unplug()
    status = heard.wait(STATUS, lambda status: status["state"] == "absent" and heard.payloads(FIX))
    assert not status["fix"] and status["problem"]
    for _ in range(2):  # the second is a reminder
        client.report("TPV", lambda tpv: tpv["mode"] == 1)
    rig.process.stop()
    heard.wait(GATEWAY, lambda word: word == "offline")
    assert [tpv["mode"] for tpv in heard.payloads(FIX)] == [3, 1]


def test_metering_by_distance_with_a_heartbeat(mosquitto, van):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port, interval=5, distance=100, heartbeat="1min").start()
    rig.drive(130)  # parked
    for step in range(1, 8):  # 185 m a second
        rig.drive(1, latitude=f"4807.{step}380")
    rig.drive(1, valid=False)
    assert heard.track(until=rig.drive(1)) == [0, 60, 120, 130, 135, 138]
    assert [tpv["mode"] for tpv in heard.payloads(FIX)][-2:] == [1, 3]


@pytest.mark.parametrize("setting, seconds", [("10", [0, 10, 20]), ("off", [])])
def test_sky_has_its_own_rate(mosquitto, van, setting, seconds):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port, sky_interval=setting).start()
    heard.wait(STATUS)
    for second in range(25):
        rig.line.write(wire.nmea_epoch(second) + wire.nmea("GPGSV,1,1,01,07,40,083,46"))
    heard.track(until=24)
    assert [wire.second_of(sky) for sky in heard.payloads(SKY) if "time" in sky] == seconds


def test_prefix_retain_receivers_and_a_second_output(mosquitto, van, pty):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port)
    rig.sections += (f"[receiver spare]\nsource = {pty('spare').path}\n"
                     f"[mqtt office]\nurl = {rig.keys['url']}\nprefix = fleet/north\nretain = yes\n"
                     "receivers = gps\nsky_interval = off\n")
    rig.configure()
    last = rig.start().drive(3)
    assert heard.track(last) == heard.track(last, "fleet/north/van/gps/fix") == [0, 1, 2]
    heard.wait("navgate/van/spare/status")
    assert set(broker.retained()) == {
        "ready", GATEWAY, STATUS, "navgate/van/spare/status", "fleet/north/van/status",
        "fleet/north/van/gps/status", "fleet/north/van/gps/fix"}
    assert rig.status()["reconnects"] == 0


def test_home_assistant_and_owntracks(mosquitto, van, pty):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port, home_assistant="yes", owntracks_user="fleet")
    only_gps = rig.sections
    rig.sections += f"[receiver spare]\nsource = {pty('spare').path}\n"
    rig.configure()
    rig.start().drive(2)
    tracker = heard.wait("homeassistant/device_tracker/navgate_van_gps_position/config")
    assert "state_topic" not in tracker and tracker["availability_topic"] == GATEWAY
    state = heard.wait(tracker["json_attributes_topic"], lambda state: "latitude" in state)
    assert state == {"fix": "3D", "satellites": 8, "latitude": 48.1173, "longitude": 11.5166667,
                     "gps_accuracy": 5, "altitude": 545.4, "speed": 5.14, "course": 84}
    for key in ("speed", "satellites", "fix"):
        sensor = heard.wait(f"homeassistant/sensor/navgate_van_gps_{key}/config")
        assert sensor["state_topic"] == tracker["json_attributes_topic"]
        assert sensor["device"] == tracker["device"] and f"'{key}'" in sensor["value_template"]
    assert heard.wait("owntracks/fleet/van-gps") == {
        "_type": "location", "lat": 48.1173, "lon": 11.5166667, "tst": 1709640000, "acc": 5,
        "alt": 545, "cog": 84, "vel": 19, "tid": "an"}

    rig.sections = only_gps
    rig.configure()
    assert rig.process.reload()
    heard.wait("homeassistant/sensor/navgate_van_spare_fix/config", lambda config: not config)
    retained = broker.retained()
    assert json.loads(retained["navgate/van/spare/status"])["state"] == "removed"
    assert ["_gps_" in topic for topic in retained if topic.endswith("/config")] == [True] * 4


@pytest.mark.parametrize("line, complaint", [
    ("prefix = fleet/#", "'+' or '#'"), ("prefix = a/+/b", "'+' or '#'"), ("prefix = $SYS", "'$'"),
    ("prefix = fleet/", "between two levels"), ("owntracks_user = a/b", "letters, digits"),
    ("qos = 3", "0 to 2"), ("version = 4", "3.1.1 or 5"), ("sky_interval = no", "or off"),
    ("password = hunter2", "needs a user"), ("ca_file = /ca.crt", "mqtts://"),
    ("user = a\npassword = hunter2\npassword_file = /p", "password once")])
def test_mistakes_are_refused_at_start(tmp_path, line, complaint):
    (tmp_path / "conf").write_text(f"[mqtt]\nurl = mqtt://127.0.0.1\n{line}\n")
    result = harness.run("check", tmp_path / "conf")
    assert result.returncode == 2
    assert complaint in result.stderr.decode() and b"hunter2" not in result.stderr

"""Brokers that hang up, discard what comes too fast, retain nothing, or see one id twice."""

import json
import signal
import threading

import pytest

import harness
import wire
from harness import wait_for
from mqtt_rig import without_repeats

pytest_plugins = ["mqtt_fixtures"]

FIX = "navgate/van/gps/fix"
GSV = wire.nmea("GPGSV,1,1,02,01,40,083,46,02,17,308,41")


def track(broker, until):
    """The seconds of the positions, as they arrived, once all up to `until` are among them."""
    def seconds():
        return [wire.second_of(tpv) for tpv in map(json.loads, broker.payloads(FIX))
                if tpv["mode"] >= 2]
    wait_for(lambda: set(seconds()) >= set(range(until + 1)), "every fix")
    return seconds()


def with_backlog(van, broker, count, **keys):
    """A gateway that starts with this many fixes in its spool."""
    rig = van(harness.free_port(), **keys)
    rig.start().drive(count)
    assert rig.process.stop() == 0
    rig.configure(url=f"mqtt://127.0.0.1:{broker.port}")
    return rig.start()


@pytest.mark.parametrize("version, qos", [("3.1.1", 1), ("5", 0)])
@pytest.mark.parametrize("topic, keys", [
    ("owntracks/fleet/van-gps", {"owntracks_user": "fleet"}),
    ("navgate/van/gps/status", {}),
    ("navgate/van/status", {}),
    ("navgate/van/+/command", {"commands": "yes"}),
    ("homeassistant/sensor/navgate_van_gps_speed/config", {"home_assistant": "yes"})],
    ids=["owntracks", "status", "online", "subscription", "discovery"])
def test_a_forbidden_topic_is_set_aside_and_the_rest_delivered(strict, van, topic, keys, version,
                                                               qos):
    pattern = topic.replace("+", r"\+")
    broker = strict(forbidden=pattern)
    rig = with_backlog(van, broker, 150, version=version, qos=qos, **keys)
    rig.process.wait_log(f"will not take {pattern}, so that topic is set aside")
    assert without_repeats(track(broker, rig.drive(10))) == list(range(160))
    status = rig.wait_delivered()
    assert status["topics_set_aside"] == 1 and topic in status["problem"]
    assert status["held"] + status["dropped"] > 0 or "command" in topic
    assert rig.process.log.count("set aside") == 1 and "client id" not in rig.process.log
    if "home_assistant" in keys:
        wait_for(lambda: len({each.topic for each in broker.taken if "/config" in each.topic}) == 3,
                 "the other entities")


@pytest.mark.parametrize("version, qos", [("3.1.1", 0), ("5", 1)])
def test_a_forbidden_sky(strict, van, version, qos):
    broker = strict(forbidden="/sky")
    rig = van(broker.port, version=version, qos=qos, sky_interval=0).start()

    def is_set_aside():
        rig.line.write(GSV)
        rig.drive(1)
        return rig.status()["topics_set_aside"]
    wait_for(is_set_aside, "the sky to be set aside")
    assert "navgate/van/gps/sky" in rig.wait_delivered()["problem"]
    last = rig.drive(1)
    assert without_repeats(track(broker, last)) == list(range(last + 1))


@pytest.mark.parametrize("version, qos", [("3.1.1", 0), ("5", 1)])
def test_forbidden_fixes_are_held_until_the_rules_are_mended(strict, van, version, qos):
    broker = strict(forbidden="/fix")
    rig = with_backlog(van, broker, 150, version=version, qos=qos, owntracks_user="fleet")
    wait_for(lambda: len(set(broker.payloads("owntracks/fleet/van-gps"))) == 150, "the locations")
    status = rig.wait_delivered()
    assert status["held"] >= 150 and status["dropped"] == 0 and FIX in status["problem"]
    rig.process.stop(signal.SIGKILL)
    broker.forbidden = "$^"
    assert track(broker, rig.start().drive(5)) == list(range(155))
    rig.wait_status(lambda status: not status["held"] and not status["spool_depth"])
    rig.stop_with_nothing_left()


def test_what_an_old_configuration_spooled_holds_nothing_up(strict, van):
    broker = strict(forbidden="^owntracks/")
    rig = van(harness.free_port(), owntracks_user="fleet")
    rig.start().drive(20)
    del rig.keys["owntracks_user"]
    rig.configure(url=f"mqtt://127.0.0.1:{broker.port}")
    assert rig.process.reload()
    assert without_repeats(track(broker, rig.drive(5))) == list(range(25))


@pytest.mark.parametrize("version", ["3.1.1", "5"])
def test_a_forbidden_will(strict, van, version):
    broker = strict(forbidden="van/status", checks_will=True)
    rig = van(broker.port, version=version).start()
    assert without_repeats(track(broker, rig.drive(5))) == list(range(5))
    rig.process.wait_log("will not take the will on navgate/van/status, so nobody is told")
    assert broker.logins[0].will and not broker.logins[-1].will


@pytest.mark.parametrize("qos", [0, 1])
def test_a_link_that_keeps_breaking_costs_no_fix(strict, van, qos):
    broker = strict()
    broker.cuts = lambda connection, publication, _: connection <= 5 and publication > 7
    rig = with_backlog(van, broker, 60, qos=qos)
    assert without_repeats(track(broker, rig.drive(5))) == list(range(65))
    assert rig.wait_delivered()["dropped"] == 0 and "set aside" not in rig.process.log


def test_a_kill_in_a_drain_repeats_little(strict, van):
    broker, killed = strict(), threading.Event()
    broker.cuts = lambda connection, publication, _: (
        (connection, publication) == (1, 1500) and killed.wait(harness.PATIENCE))
    rig = with_backlog(van, broker, 2000)
    wait_for(lambda: len(broker.taken) == 1499, "most of the backlog")
    rig.process.stop(signal.SIGKILL)
    killed.set()
    rig.start()
    arrivals = track(broker, 1999)
    assert without_repeats(arrivals) == list(range(2000)) and len(arrivals) <= 2000 + 600


@pytest.mark.parametrize("version, sign", [("3.1.1", "acknowledgements have gone missing"),
                                           ("5", "quota is exceeded")])
def test_the_pace_adapts_to_a_broker_that_takes_100_a_second(strict, van, version, sign):
    broker = strict(rate=100)
    rig = with_backlog(van, broker, 250, version=version)
    track(broker, 249)
    status = rig.wait_delivered()
    assert status["dropped"] == 0 and status["publish_rate"] <= 180 and sign in rig.process.log
    assert version == "3.1.1" or status["reconnects"] == 0


def test_publish_rate_keeps_under_the_limit(strict, van):
    broker = strict(rate=100, refills=True)
    # A broker that was held up reads all that is in flight at once, which must fit its bucket.
    rig = with_backlog(van, broker, 200, publish_rate=90, max_inflight=50)
    assert track(broker, 199) == list(range(200))
    assert broker.over_rate == 0 and rig.status()["publish_rate"] == 90


@pytest.mark.parametrize("version", ["3.1.1", "5"])
def test_a_mosquitto_without_retained_messages(mosquitto, van, version):
    broker = mosquitto()
    broker.stop()
    broker.config.write_text("retain_available false\n" + broker.config.read_text())
    broker.start()
    rig = van(broker.port, version=version, home_assistant="yes").start()
    last = rig.drive(3)
    rig.process.wait_log("cannot connect .* set retain_status = no")
    rig.configure(retain_status="no")
    assert rig.process.reload()
    status = rig.wait_delivered()
    assert status["published"] > last + 4 and not status["dropped"] and not status["reconnects"]
    assert "problem" not in status


def test_a_broker_that_hangs_up_on_retained_messages(strict, van):
    broker = strict()
    broker.retains = False
    rig = with_backlog(van, broker, 5)
    assert without_repeats(track(broker, 4)) == list(range(5))
    rig.process.wait_log("will not take navgate/van/gps/status.* set retain_status = no")
    rig.configure(retain_status="no")
    assert rig.process.reload()
    rig.wait_status(lambda status: status["connected"] and not status["held"])
    assert "online" in broker.payloads("navgate/van/status") and not broker.logins[-1].will.retained
    assert any('"stopped"' in each for each in broker.payloads("navgate/van/gps/status"))


@pytest.mark.parametrize("version", ["3.1.1", "5"])
def test_two_gateways_with_one_client_id_are_told(mosquitto, strict, gateway, tmp_path, version):
    broker = mosquitto() if version == "3.1.1" else strict()
    config = tmp_path / "twin.conf"
    config.write_text(f"[mqtt]\nurl = mqtt://127.0.0.1:{broker.port}\nversion = {version}\n")
    twins = [gateway(f"file:{config}", "--config", config, "--name", "van",
                     "--control", tmp_path / f"control-{n}") for n in range(2)]
    for twin in twins:
        twin.wait_log(f"another client {'is' if version == '5' else 'may be'} using the client id "
                      "navgate-van")

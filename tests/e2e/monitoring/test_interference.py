"""Jamming, spoofing and the antenna, everywhere that they show. The page's test is with its own."""

import itertools
import re

import harness
import web
from ubx import mon_rf, sec_sig, ubx_epoch

pytest_plugins = ["mqtt_fixtures"]

CONDITIONS = ("interference", "spoofing", "antenna")
STATUS, HOME_ASSISTANT = "navgate/van/gps/status", "navgate/van/gps/homeassistant"
UNPLUGGED = None  # in place of a receiver's frames


def states(report):
    return [report.get(name, "unknown") for name in CONDITIONS]


def test_conditions_show_everywhere_and_go_with_the_receiver(mosquitto, van):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port, home_assistant="yes", interval=3600).start()
    served, seconds = rig.process, itertools.count()

    def receiver():
        return web.status(served)["receivers"][0]

    def expect(frames, *wanted):
        wanted, before = list(wanted), len(heard.payloads(STATUS))
        if frames is UNPLUGGED:
            rig.line.unplug()

        def published():
            if frames is not UNPLUGGED:
                rig.line.write(frames + ubx_epoch(next(seconds)))
            return all([states(each) for each in payloads[-1:]] == [wanted] for payloads in
                       (heard.payloads(STATUS)[before:], heard.payloads(HOME_ASSISTANT)))
        harness.wait_for(published, f"{wanted} over MQTT")
        assert [heard.payloads(STATUS)[-1][name] for name in CONDITIONS] == wanted
        assert [receiver()[name] for name in CONDITIONS] == wanted
        assert re.findall(r'navgate_receiver_(?:%s){.*state="(\w+)"} 1' % "|".join(CONDITIONS),
                          web.fetch(served, "/metrics").text) == wanted

    def shown():
        return re.findall(r"(?m)^  (%s) +(.*)$" % "|".join(CONDITIONS),
                          harness.run("ctl", "status").stdout.decode())

    expect(b"", "unknown", "unknown", "unknown")
    assert shown() == [(name, "unknown") for name in CONDITIONS]
    expect(mon_rf(0, 2) + sec_sig(1, 1), "none", "none", "ok")
    expect(mon_rf(0, 3) + sec_sig(3, 2), "critical", "suspected", "short")
    assert sorted(name for name, _ in shown()) == sorted(CONDITIONS)
    assert "it is being jammed" in dict(shown())["interference"]
    for words in ("critical interference", "spoofing suspected", "short circuit at the antenna"):
        assert served.log.count(f"gps: {words}") == 1
    for name in CONDITIONS:
        config = heard.wait(f"homeassistant/sensor/navgate_van_gps_{name}/config")
        assert config["state_topic"] == HOME_ASSISTANT and name in config["value_template"]
    expect(UNPLUGGED, "unknown", "unknown", "unknown")
    assert receiver()["health"] == {}

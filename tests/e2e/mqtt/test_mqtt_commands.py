"""The command and reply topics."""

import json
import time

import pytest

import wire
from harness import wait_for

pytest_plugins = ["mqtt_fixtures"]

COMMAND, REPLY = "navgate/van/gps/command", "navgate/van/gps/reply"


def request(identity, verb, *args, **members):
    return json.dumps({"id": identity, "verb": verb, "args": args} | members)


@pytest.fixture
def fleet(mosquitto, van, sim):
    """fleet(keys...) is a broker, its subscriber, and a gateway to start on a SiRF receiver."""
    def make(**keys):
        broker, receiver = mosquitto(), sim("sirf", "--rate", 10)
        rig = van(broker.port)
        rig.sections = f"[receiver gps]\nsource = {receiver.path}\n"
        rig.configure(**keys)
        rig.receiver = receiver
        return broker, broker.subscribe(), rig
    return make


def start(rig, heard):
    rig.start()
    heard.wait("navgate/van/gps/fix")


def ask(broker, heard, payload, receiver="gps"):
    reply_topic = f"navgate/van/{receiver}/reply"
    before = len(heard.payloads(reply_topic))
    broker.publish(f"navgate/van/{receiver}/command", payload)
    return heard.wait(reply_topic, count=before + 1)


@pytest.mark.parametrize("version", ["3.1.1", "5"])
def test_a_command_reaches_the_receiver_and_a_retained_one_does_not(fleet, version):
    broker, heard, rig = fleet(commands="yes", version=version)
    broker.publish(COMMAND, request("old", "static-nav", "off"), "-r")
    start(rig, heard)
    if version == "5":  # only there can a subscriber tell that a fresh message is to be retained
        broker.publish(COMMAND, request("new", "static-nav", "off"), "-r")
    broker.publish(COMMAND, "", "-r")
    assert ask(broker, heard, request(7, "static-nav", "on", receiver="another")) == {
        "id": 7, "receiver": "gps", "outcome": "acknowledged"}
    rig.receiver.wait_log("8F01.*accepted")
    assert "8F00" not in rig.receiver.log
    assert "'static-nav on' from MQTT" in rig.process.log
    assert "ignoring a retained command" in rig.process.log
    assert ask(broker, heard, request("v", "version"))["data"]


def test_refusals_say_why(fleet, pty):
    broker, heard, rig = fleet(commands="yes", receivers="gps")
    rig.sections += f"[receiver hidden]\nsource = {pty('hidden').path}\n"
    rig.configure()
    start(rig, heard)
    for payload, receiver, identity, reason in [
            ("reset cold", "gps", None, "not valid JSON"),
            ("[1]", "gps", None, "JSON object"),
            (request(1, "raw", "0" * 40000), "gps", None, "at most 32768 bytes"),
            (request(2, "reset", "factory", force=True), "gps", 2, "--force"),
            (request(3, "version"), "hidden", 3, "no receiver is named 'hidden'"),
            (request(4, "version"), "GPS", 4, "no receiver is named 'GPS'")]:
        reply = ask(broker, heard, payload, receiver)
        assert (reply["outcome"], reply.get("id")) == ("rejected", identity)
        assert reason in reply["reason"]
    assert "command" not in rig.receiver.log


def test_commands_are_off_by_default(mosquitto, van):
    broker = mosquitto(options="log_type all")
    heard = broker.subscribe()
    rig = van(broker.port).start()
    heard.track(until=rig.drive(1))
    broker.process.wait_log("PUBLISH from navgate-van")
    assert "SUBSCRIBE from navgate-van" not in broker.process.log


def test_a_flood_is_bounded_and_a_stop_in_its_midst_is_clean(mosquitto, van, pty):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port, commands="yes")
    lines = {name: pty(name) for name in "abcd"}
    rig.sections += "".join(f"[receiver {name}]\nsource = {line.path}\n"
                            for name, line in lines.items())
    rig.configure()
    rig.start()
    for name, line in lines.items():  # receivers that never answer
        heard.wait(f"navgate/van/{name}/status", lambda status: status["state"] == "silent")
        line.write(wire.sirf(b"\x06silent") * 3)
        heard.wait(f"navgate/van/{name}/status", lambda status: status["state"] == "receiving")
    for name in lines:
        broker.publish(f"navgate/van/{name}/command", request(1, "poll", "clock"), "--repeat", 12)
    heard.wait("navgate/van/d/reply", lambda reply: "32 commands are under way" in reply["reason"])


def test_a_command_sent_in_an_outage_never_runs(fleet):
    broker, heard, rig = fleet(commands="yes")
    start(rig, heard)
    rig.process.stop()
    broker.publish(COMMAND, request("late", "static-nav", "off"))
    rig.start()
    heard.wait("navgate/van/status", lambda word: word == "online", count=2)
    ask(broker, heard, request("fresh", "static-nav", "on"))  # it would queue behind the late one
    assert [reply["id"] for reply in heard.payloads(REPLY)] == ["fresh"]


def test_nor_does_one_that_a_stalled_connection_held(fleet, link):
    broker, heard, rig = fleet(commands="yes")
    uplink = link(broker.port)
    rig.configure(url=f"mqtt://127.0.0.1:{uplink.port}")
    start(rig, heard)
    with uplink.stall:
        broker.publish(COMMAND, request("late", "static-nav", "off"))
        # A stall counts from 5 s on. Fixes may come in bursts, so their number is no clock.
        rig.wait_status(lambda status: status["spool_depth"] > 5)
        unanswered_since = time.monotonic()
        wait_for(lambda: time.monotonic() - unanswered_since > 5, "the stall to count as one")
    rig.process.wait_log("ignoring a command that was held up")
    assert rig.wait_delivered()["reconnects"] == 0
    assert "8F00" not in rig.receiver.log

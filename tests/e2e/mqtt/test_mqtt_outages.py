"""Store and forward: every fix arrives, in order, whatever happens on the way."""

import contextlib
import os
import pathlib
import shutil
import signal
import socket
import sqlite3
import subprocess
import time

import pytest

import harness
import wire
from mqtt_rig import spooled, without_repeats

pytest_plugins = ["mqtt_fixtures"]


@pytest.mark.parametrize("state", [True, False], ids=["spool", "memory"])
def test_broker_absent_at_start(outage, van, connect, state):
    broker, heard = outage
    rig = van(broker.port, state=state).start()
    client = connect(rig.process.ports["gpsd"]).watch()
    last = rig.drive(250)
    assert [wire.second_of(client.fix()) for _ in range(250)] == list(range(250))
    status = rig.wait_status(lambda status: status["spool_depth"] >= 250
                             and status.get("problem") != "connecting")
    assert not status["connected"] and status["problem"] == "Connection refused"
    assert status["spool_bytes"] > 250 * 200
    if state:
        rig.wait_spooled(last)
    broker.start()
    assert heard.track(until=rig.drive(50)) == list(range(300))
    assert rig.wait_delivered()["dropped"] == 0
    assert rig.process.log.count("Connection refused") == 1
    rig.stop_with_nothing_left()


def test_broker_restart_with_fixes_in_flight(mosquitto, van):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port).start()
    heard.track(until=rig.drive(20))
    broker.process.popen.send_signal(signal.SIGSTOP)
    rig.drive(150)
    broker.process.popen.send_signal(signal.SIGTERM)
    broker.process.stop(signal.SIGCONT)
    rig.drive(30)
    broker.start()
    assert without_repeats(heard.track(until=rig.drive(20))) == list(range(220))
    assert rig.wait_delivered()["reconnects"] == 1
    assert broker.retained()["navgate/van/status"] == "online"


def test_a_connection_that_goes_silent(mosquitto, link, van, connect):
    broker = mosquitto()
    heard = broker.subscribe()
    uplink = link(broker.port)
    rig = van(uplink.port, keepalive=5).start()
    heard.track(until=rig.drive(10))
    uplink.fall_silent()
    uplink.recover()
    cpu_before, began = rig.process.cpu_seconds(), time.monotonic()
    client = connect(rig.process.ports["gpsd"]).watch()
    rig.drive(190)
    assert [wire.second_of(client.fix()) for _ in range(190)] == list(range(10, 200))
    rig.process.wait_log("the broker does not answer")
    assert rig.process.cpu_seconds() - cpu_before < (time.monotonic() - began) / 4
    assert without_repeats(heard.track(until=rig.drive(10))) == list(range(210))
    assert broker.retained()["navgate/van/status"] == "online"


def test_kill_in_an_outage(outage, van):
    broker, heard = outage
    rig = van(broker.port)
    for _ in range(2):
        rig.wait_spooled(rig.start().drive(5))
        rig.process.stop(signal.SIGKILL)
    broker.start()
    assert heard.track(until=rig.start().drive(5)) == list(range(15))


def test_reload_and_stop_on_a_silent_link_lose_nothing(mosquitto, link, van):
    broker = mosquitto()
    heard = broker.subscribe()
    uplink = link(broker.port)
    rig = van(uplink.port).start()
    heard.track(until=rig.drive(5))
    uplink.fall_silent()
    rig.drive(150)
    rig.configure(sky_interval="off")
    assert rig.process.reload()
    rig.drive(5)
    assert rig.process.stop() == 0
    uplink.recover()
    assert without_repeats(heard.track(until=rig.start().drive(5))) == list(range(165))


def test_a_connect_that_hangs_holds_up_neither_spool_nor_stop(van):
    with socket.create_server(("127.0.0.1", harness.free_port()), backlog=0) as server, \
            socket.create_connection(server.getsockname()):  # fills the queue: SYNs are ignored
        rig = van(server.getsockname()[1]).start()
        rig.wait_spooled(rig.drive(3))
        assert rig.status()["problem"] == "connecting"
        assert rig.process.stop() == 0
    assert "not waiting" not in rig.process.log


@pytest.mark.parametrize("key", ["spool_size", "memory_queue"])
def test_at_the_size_cap_the_oldest_go(outage, van, key):
    broker, heard = outage
    rig = van(broker.port, state=key == "spool_size", **{key: "64K"}).start()
    last = rig.drive(1000)
    rig.process.wait_log(f"{key} of 64 KiB.*dropping the oldest")
    rig.wait_status(lambda status: status["spool_bytes"] <= 65536 and status["dropped"] > 700)
    broker.start()
    track = heard.track(until=last)
    assert 100 < len(track) < 300 and track == sorted(set(track)) and track[-1] == last
    # The statuses of the new connection may push out one or two that are behind those in flight.
    assert last - track[0] + 1 - len(track) <= 2
    dropped = rig.wait_delivered()["dropped"]
    assert 0 <= dropped - (1000 - len(track)) <= 4  # the receiver's first statuses
    rig.process.wait_log(f"caught up; {dropped} messages were dropped")
    assert rig.process.log.count("dropping the oldest") == 1


def overwrite_all(spool):
    spool.write_bytes(b"not a database\n" * 1000)


def overwrite_a_page(spool):
    with spool.open("r+b") as file:
        file.seek(3 * 4096)
        file.write(b"\xFF" * 4096)


def change(statement):
    def apply(spool):
        with contextlib.closing(sqlite3.connect(spool)) as database:
            assert database.execute("PRAGMA user_version").fetchone() == (1,)
            database.execute(statement)
    return apply


@pytest.mark.parametrize("harm, suffix", [
    (overwrite_all, "damaged"), (overwrite_a_page, "damaged"),
    (lambda spool: os.truncate(spool, 10000), "damaged"),
    (change("ALTER TABLE messages RENAME TO other"), "damaged"),
    (change("PRAGMA user_version = 2"), "newer")],
    ids=["garbage", "page", "cut", "foreign", "newer"])
def test_a_spool_that_cannot_be_read_is_kept_aside_untouched(mosquitto, van, harm, suffix):
    rig = van(harness.free_port())
    rig.start().drive(100)
    assert rig.process.stop() == 0
    harm(rig.spool)
    harmed = rig.spool.read_bytes()
    (rig.state / f"mqtt.spool.{suffix}").write_text("an earlier one")

    rig.start().process.wait_log(f"kept as .*mqtt.spool.{suffix}-2, and a new one takes its place")
    assert (rig.state / f"mqtt.spool.{suffix}-2").read_bytes() == harmed
    assert (rig.state / f"mqtt.spool.{suffix}").read_text() == "an earlier one"
    last = rig.drive(3)
    broker = mosquitto()
    heard = broker.subscribe()
    rig.configure(url=f"mqtt://127.0.0.1:{broker.port}")
    assert rig.process.reload()
    assert heard.track(until=last) == [100, 101, 102]


def test_a_full_disk_is_reported_and_loses_nothing(outage, van):
    broker, heard = outage
    rig = van(broker.port)
    rig.state.mkdir()
    small_disk = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=256k small "$0" && '
                  'exec "$@"', rig.state]
    if subprocess.run([*small_disk, "true"], capture_output=True, check=False).returncode:
        pytest.skip("this user cannot mount a small file system")
    rig.start(prefix=small_disk)
    rig.spool = pathlib.Path(f"/proc/{rig.process.pid}/root{rig.spool}")
    rig.wait_spooled(rig.drive(20))
    rig.drive(1500)
    rig.process.wait_log("cannot write the spool .* disk is full; messages wait in memory")
    rig.wait_status(lambda status: "disk is full" in status.get("spool_problem", ""))
    broker.start()
    assert heard.track(until=rig.drive(10)) == list(range(1530))
    assert rig.wait_delivered()["dropped"] == 0
    rig.process.wait_log("the spool works again")
    # Once for each spell: what waited in memory may fill the emptied disk again.
    spells = rig.process.log.split("the spool works again")
    assert max(spell.count("cannot write the spool") for spell in spells) == 1
    rig.wait_status(lambda status: "spool_problem" not in status)


RELEASED_SPOOL = pathlib.Path(__file__).with_name("released.spool")


def test_a_spool_of_the_released_version_drains_whole(mosquitto, van):
    """navgate 0.1.0 wrote it in an outage, with `owntracks_user = fleet`, and was then stopped."""
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van(broker.port)
    rig.state.mkdir()
    shutil.copy(RELEASED_SPOOL, rig.spool)
    rows = spooled(rig.spool)
    assert len(rows) > 80
    assert rig.start().wait_delivered()["dropped"] == 0

    def arrived():
        return [(each.topic, each.payload) for each in heard.messages
                if each.topic not in ("ready", "navgate/van/status")]
    harness.wait_for(lambda: len(arrived()) >= len(rows), "every row")
    assert arrived()[:len(rows)] == rows

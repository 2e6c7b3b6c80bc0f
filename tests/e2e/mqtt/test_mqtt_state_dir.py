"""A mistake in the state directory stops the start. A failing disk does not, and is got over."""

import os
import pathlib
import shutil
import signal
import stat
import subprocess

import pytest

import harness

pytest_plugins = ["mqtt_fixtures"]


def van_with_state_in(van, state, port):
    rig = van(port, state=False)
    rig.arguments += ["--state-dir", state]
    rig.spool = pathlib.Path(state) / "mqtt.spool"
    return rig


def on_a_disk(folder, options, then="true"):
    """A prefix that runs the gateway with a disk of its own at that folder."""
    folder.mkdir()
    prefix = ["unshare", "-rm", "sh", "-c",
              f'mount -t tmpfs -o {options} disk "$0" && {then} && exec "$@"', folder]
    if subprocess.run([*prefix, "true"], capture_output=True, check=False).returncode:
        pytest.skip("this user cannot mount a small file system")
    return prefix


def as_seen_by(rig, path):
    return pathlib.Path(f"/proc/{rig.process.pid}/root{path}")


@pytest.mark.parametrize("state, cause", [
    ("file", "Not a directory"), ("file/a/state", "Not a directory"),
    ("closed/state", "Permission denied"), ("closed/a/b/state", "Permission denied")])
def test_one_that_cannot_be_used_stops_the_start_with_the_cause(van, spawn, tmp_path, state, cause):
    (tmp_path / "file").touch()
    (tmp_path / "closed").mkdir(0o555)
    as_any_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    rig = van_with_state_in(van, tmp_path / state, harness.free_port())
    navgate = spawn(*as_any_user, harness.NAVGATE, "run", *rig.arguments)
    assert navgate.wait() == 1
    assert f"cannot write in the state directory {tmp_path / state}: {cause}" in navgate.log


@pytest.mark.parametrize("ending", ["", "/"])
def test_it_is_made_with_its_parents_and_closed_to_others(van, tmp_path, ending):
    state = tmp_path / "a/b/state"
    van_with_state_in(van, f"{state}{ending}", harness.free_port()).start(umask=0o022)
    assert [stat.S_IMODE(path.stat().st_mode) for path in (state.parent, state)] == [0o755, 0o750]


def test_a_read_only_disk_does_not_stop_the_start(mosquitto, van, tmp_path):
    broker = mosquitto()
    heard = broker.subscribe()
    rig = van_with_state_in(van, tmp_path / "disk/a/state", broker.port)
    rig.start(prefix=on_a_disk(tmp_path / "disk", "ro"))
    assert "disk/a/state: Read-only file system" in rig.process.log
    assert heard.track(until=rig.drive(3)) == [0, 1, 2]


@pytest.mark.parametrize("outage_ends", [False, True])
def test_it_is_made_once_a_full_disk_has_room(mosquitto, van, tmp_path, outage_ends):
    disk = tmp_path / "disk"
    broker = mosquitto()
    broker.stop()
    rig = van_with_state_in(van, disk / "a/state", broker.port)
    fill = '(for n in $(seq 16); do true >"$0/$n"; done 2>/dev/null; true)'
    rig.start(prefix=on_a_disk(disk, "nr_inodes=16", fill))
    assert "disk/a/state: No space left on device" in rig.process.log
    last = rig.drive(3)
    rig.wait_status(lambda status: "No space left on device" in status.get("spool_problem", ""))
    if outage_ends:
        broker.start()
        rig.wait_delivered()
    for filler in list(as_seen_by(rig, disk).iterdir()):
        filler.unlink()
    rig.wait_status(lambda status: "spool_problem" not in status)
    if not outage_ends:
        rig.spool = as_seen_by(rig, rig.spool)
        rig.wait_spooled(last)


def test_one_that_was_removed_is_made_again(van):
    rig = van(harness.free_port()).start()
    shutil.rmtree(rig.state)
    rig.wait_spooled(rig.drive(3))


@pytest.mark.parametrize("more, restarts", [(0, True), (3, True), (3, False)])
@pytest.mark.parametrize("removed", ["directory", "file"])
def test_a_spool_that_is_removed_while_open_loses_nothing(outage, van, removed, more, restarts):
    broker, heard = outage
    rig = van(broker.port).start()
    rig.wait_spooled(last := rig.drive(3))
    if removed == "directory":
        shutil.rmtree(rig.state.rename(rig.state.with_name("gone")))  # all at one stroke
    else:
        rig.spool.unlink()
    if more:
        last = rig.drive(more)
        rig.process.wait_log("mqtt.spool was removed, and is back")
        rig.wait_spooled(last)
    if restarts:
        rig.process.stop(signal.SIGKILL if more else signal.SIGTERM)
        rig.start()
    broker.start()
    assert heard.track(until=last) == list(range(last + 1))


def test_a_removed_spool_waits_for_room(outage, van, tmp_path):
    disk = tmp_path / "disk"
    broker, heard = outage
    rig = van_with_state_in(van, disk / "state", broker.port)
    rig.start(prefix=on_a_disk(disk, "size=1m"))
    rig.spool, filler = as_seen_by(rig, rig.spool), as_seen_by(rig, disk / "filler")
    rig.wait_spooled(rig.drive(3))
    with pytest.raises(OSError, match="No space"):
        filler.write_bytes(bytes(1 << 20))
    rig.spool.unlink()
    last = rig.drive(3)
    rig.wait_status(lambda status: "spool_problem" in status)
    filler.unlink()
    rig.process.wait_log("was removed, and is back")
    rig.wait_spooled(last)
    broker.start()
    assert heard.track(until=last) == list(range(6))

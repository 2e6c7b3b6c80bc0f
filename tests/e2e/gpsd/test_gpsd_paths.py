"""A client may name a device by any path that leads to it."""

import os

import pytest

import harness
import wire


def fix_while_fed(client, *lines):
    """The next fix that this client gets, of those that all the lines send."""
    seconds = iter(range(100000))

    def poll():
        second = next(seconds)
        for line in lines:
            line.write(wire.nmea_epoch(second))
        client.send("?POLL;")
        return [tpv for tpv in client.report("POLL")["tpv"] if tpv["mode"] >= 2]
    [tpv] = harness.wait_for(poll, "a fix")
    return tpv


@pytest.fixture
def two(gateway, pty):
    bow, stern = pty("bow"), pty("stern")
    return bow, stern, gateway(bow.path, stern.path, outputs=["gpsd"])


def test_links_in_either_direction(two, connect, tmp_path):
    bow, stern, daemon = two
    (tmp_path / "to-link").symlink_to("stern")
    (tmp_path / "sibling").symlink_to(os.readlink(stern.path))
    (tmp_path / "folder").symlink_to(tmp_path)
    for path in (os.readlink(stern.path), f"{tmp_path}/to-link", f"{tmp_path}/sibling",
                 f"{tmp_path}/folder//./stern"):
        client = connect(daemon.ports["gpsd"]).watch(device=path)
        assert fix_while_fed(client, bow, stern)["device"] == str(stern.path)
        asker = connect(daemon.ports["gpsd"])
        asker.send(f'?DEVICE={{"path":"{path}"}};')
        assert asker.report("VERSION") and asker.report().get("path") == str(stern.path)


def test_a_link_to_the_configured_device(gateway, pty, connect):
    line = pty()
    device = os.readlink(line.path)
    daemon = gateway(device, outputs=["gpsd"])
    client = connect(daemon.ports["gpsd"]).watch(device=str(line.path))
    line.write(wire.nmea_epoch(0))
    assert client.fix()["device"] == device
    assert daemon.stop() == 0  # before the pty's number can go to another test


def test_a_dangling_link_names_an_unplugged_receiver(two, connect, tmp_path):
    bow, stern, daemon = two
    (tmp_path / "alias").symlink_to("stern")
    client = connect(daemon.ports["gpsd"]).watch(device=f"{tmp_path}/alias")
    stern.unplug()
    client.report("DEVICE", lambda device: device["activated"] == 0)

    late = connect(daemon.ports["gpsd"])
    late.send(f'?DEVICE={{"path":"{tmp_path}/alias"}};')
    assert late.report("DEVICE") == {"class": "DEVICE", "path": str(stern.path), "activated": 0}
    assert late.watch(device=f"{tmp_path}/alias").report("TPV")["device"] == str(stern.path)
    stern.plug()
    for each in (client, late):
        assert fix_while_fed(each, bow, stern)["device"] == str(stern.path)


def test_a_link_that_comes_after_its_device_and_later_leads_to_another(two, connect, tmp_path):
    bow, stern, daemon = two
    by_id, everything = tmp_path / "by-id" / "gps", connect(daemon.ports["gpsd"]).watch()

    def replug(line, while_unplugged):
        line.unplug()
        everything.report("DEVICE", lambda device: device["activated"] == 0)
        result = while_unplugged()
        line.plug()
        everything.report("DEVICE", lambda device: device["path"] == str(line.path))
        by_id.parent.mkdir(exist_ok=True)
        by_id.symlink_to(os.readlink(line.path))
        return result

    client = replug(stern, lambda: connect(daemon.ports["gpsd"]).watch(device=str(by_id)))
    assert fix_while_fed(client, bow, stern)["device"] == str(stern.path)
    replug(bow, by_id.unlink)
    harness.wait_for(lambda: fix_while_fed(client, bow, stern)["device"] == str(bow.path), "bow")


def test_a_client_from_another_address_is_followed_only_in_dev(gateway, pty, connect, tmp_path):
    line, port = pty(), harness.free_port()
    gateway(line.path, "--gpsd", f"127.0.0.2:{port}")
    (tmp_path / "alias").symlink_to(line.path)
    device = os.readlink(line.path)
    client = connect(port, host="127.0.0.2")  # from 127.0.0.1
    client.report("VERSION")
    for path, answer in [(f"{tmp_path}/alias", "ERROR"), (f"/dev/..{device}", "ERROR"),
                         (device.replace("/pts/", "/pts/./"), "DEVICE"), (line.path, "DEVICE")]:
        client.send(f'?DEVICE={{"path":"{path}"}};')
        assert client.report()["class"] == answer, path

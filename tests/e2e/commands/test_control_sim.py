"""Commands to the simulated receiver, judged by what it does afterwards."""

import json
import shutil

import pytest

import harness
from control_rig import ask, ctl, receiver, start_ctl, write_config


@pytest.fixture
def simulated(sim, gateway):
    def start(protocol, *options, sections=""):
        playing = sim(protocol, "--baud", 9600, *options)
        config = write_config(f"[receiver gps]\nsource = {playing.path}@9600\n{sections}\n")
        playing.gateway = gateway("--config", config, outputs=["nmea"])
        playing.gateway.wait_log(f"receiving {protocol}")
        return playing
    return start


@pytest.mark.parametrize("protocol", ["sirf", "osp"])
def test_settings_show_in_the_receivers_parameters(simulated, protocol):
    simulated(protocol, "--rate", 10)
    for command in ("static-nav on", "elevation-mask 12.5", "power-mask 31", "dop-mask hdop 9",
                    "dgps exclusive 44", "dgps auto", "sbas on", "sbas 133 integrity"):
        assert ctl(*command.split()) == "acknowledged\n"
    expected = {"static_navigation": 1, "elevation_mask": 12.5, "power_mask": 31,
                "dop_selection": 2, "dgps_selection": 0, "dgps_timeout": 44, "dgps_source": 1}
    assert expected.items() <= ask("poll", "nav-params")["data"].items()
    assert ask("version")["data"]["version"].startswith("navgate-sim")
    assert ask("poll", "clock")["data"]["week"] > 2000


@pytest.mark.parametrize("protocol", ["sirf", "osp"])
def test_the_gateway_follows_protocol_and_speed(simulated, protocol):
    simulated(protocol, "--rate", 5)
    for command, expected in (("baud 115200", (protocol, 115200)),
                              ("protocol nmea", ("nmea", 38400 if protocol == "sirf" else 57600)),
                              ("baud 19200", ("nmea", 19200))):
        ctl(*command.split())
        now = receiver()
        assert (now["protocol"], now["baud"]) == expected
    assert ctl("rate", "gll", "1") == "sent\n"
    assert ask("protocol", "binary")["data"] == {"protocol": "binary", "baud": 19200}
    ctl("static-nav", "on")


def test_ephemerides_survive_a_cold_start(simulated, tmp_path):
    simulated("sirf", "--rate", 10)
    harness.wait_for(lambda: receiver()["fix_kind"] == "3D", "a fix")
    ctl("ephemeris", "save", tmp_path / "orbits")
    saved = json.loads((tmp_path / "orbits").read_text())["satellites"]
    ctl("reset", "cold")
    ctl("ephemeris", "load", tmp_path / "orbits")
    assert ask("poll", "ephemeris", saved[-1]["svid"])["data"] == saved[-1:]


def test_commands_reach_a_receiver_in_trickle_power(simulated, spawn):
    playing = simulated("sirf", "--rate", 2)
    watch = start_ctl(spawn, "watch", "ok_to_send")
    ctl("power", "trickle", "3", "900")  # the longest on-time, in which the command has to arrive
    harness.wait_for(lambda: any('"ok":0' in frame for frame in watch.lines), "sleep")
    ctl("power", "full")
    assert "asleep" not in playing.log


def test_sbp_settings(simulated):
    playing = simulated("sbp", "--rate", 5)
    ctl("settings", "set", "solution", "dgnss_solution_mode", "No DGNSS")
    ctl("elevation-mask", "21")
    assert ctl("settings", "get", "solution.elevation_mask") == "solution.elevation_mask = 21\n"
    assert "solution.dgnss_solution_mode = No DGNSS\n" in ctl("settings", "list")
    assert "read-only" in ctl("settings", "set", "system_info.hw_revision", "x", status=1)
    assert "no such setting" in ctl("settings", "get", "no.thing", status=1)
    ctl("settings", "set", "ntrip", "url", "user:secret@caster/MOUNT")
    playing.gateway.wait_log("settings set ntrip url")
    assert "secret" not in playing.gateway.log
    assert ctl("reset", "factory", "--force") == "sent\n"
    assert "= 21" not in ctl("settings", "get", "solution.elevation_mask")


def test_sbp_speed_and_cycle_are_followed(simulated):
    playing = simulated("sbp", "--rate", 5)
    ctl("settings", "set", "uart0", "baudrate", "57600")
    assert receiver()["baud"] == 57600
    ctl("settings", "save")
    playing.wait_log("MSG_SETTINGS_SAVE")
    ctl("nav-rate", "1")
    assert receiver()["cycle_ms"] == 1000


def test_a_gpsd_client_changes_cycle_mode_and_speed(simulated, connect):
    playing = simulated("osp", sections=f"[gpsd]\naddress = {(port := harness.free_port())}\n"
                        "writable = yes")
    client = connect(port)
    for request, problem in (('"parity":"E"', "parity"), ('"hexdata":"94"', "hexdata"),
                             ('"cycle":0.5', "1 or 5 Hz"), ('"bps":"x"', "numbers")):
        client.send(f"?DEVICE={{{request}}};")
        assert problem in client.report("ERROR")["message"]
    for cycle in (0.2, 1):
        client.send(f'?DEVICE={{"cycle":{cycle}}};')
        assert client.report("DEVICE")["cycle"] == cycle
    playing.gateway.wait_log("'nav-rate 1' from gpsd client .*: acknowledged")
    client.send('?DEVICE={"cycle":0.2,"native":0,"bps":38400,"parity":"N","stopbits":1};')
    device = client.report("DEVICE")
    assert (device["native"], device["bps"], device["driver"]) == (0, 38400, "NMEA0183")
    harness.wait_for(lambda: receiver().get("cycle_ms") == 200, "five fixes a second")
    playing.gateway.wait_log(r"'nav-rate 5' from gpsd client 127\.0\.0\.1:\d+: acknowledged")


def test_gpsctl_changes_speed_and_mode(sim, gateway, spawn):
    """gpsctl knows only port 2947, so the gateway gets a network namespace of its own."""
    isolated = ["unshare", "-rn", "sh", "-c",
                'PATH=$PATH:/sbin ip link set lo up && exec "$@"', "-"]
    if spawn(*isolated, "true").wait() != 0:
        pytest.skip("a private network namespace cannot be made here")
    playing = sim("sirf", "--baud", 9600, "--rate", 5)
    config = write_config(f"[receiver gps]\nsource = {playing.path}\n[gpsd]\nwritable = yes\n")
    running = gateway("--config", config, prefix=isolated, has_own_network=True)
    running.wait_log("receiving sirf")
    if not shutil.which("gpsctl"):
        pytest.skip("gpsctl is not installed")
    for options, expected in ((["-s", 19200], ("sirf", 19200)), (["-n"], ("nmea", 19200))):
        gpsctl = spawn("nsenter", "-t", running.pid, "-U", "-n", "--preserve-credentials",
                       "gpsctl", *options)
        assert (gpsctl.wait(), gpsctl.log) == (0, "")
        assert (receiver()["protocol"], receiver()["baud"]) == expected

"""Commands to the simulated u-blox: their bytes as ubxtool reads them, and their effects."""

import json
import re
import socket

import gps.ubx
import pytest

import harness
import rtcm
from control_rig import Session, ask, ctl, receiver, socket_path, write_config
from ubx import read_by_ubxtool, ubx

BOTH = pytest.mark.parametrize("model", ["ubx", "ubx8"])


@pytest.fixture
def simulated(sim, gateway):
    def start(model, *options, settings=""):
        playing = sim(model, "--rate", 20, *options)
        playing.config = f"[receiver gps]\nsource = {playing.path}@9600\n"
        playing.gateway = gateway("--config", write_config(playing.config + settings),
                                  outputs=["nmea"])
        playing.gateway.wait_log("receiving ubx")
        return playing
    return start


def do(command, **options):
    return ctl(*command.split(), **options)


def get(name):
    return ask("settings", "get", name)["data"]["value"]


def next_frame(name, condition=lambda fields: True):
    with Session() as session:
        session.send("watch", name)
        session.reply()
        found = []

        def came():
            found[:] = [session.reply()["fields"]]
            return condition(found[0])
        harness.wait_for(came, f"such a {name}")
        return found[0]


def used_systems(fields):
    return {each["gnss_id"] for each in fields["satellites"] if each["flags"] & 8}


def heard_by(playing, tmp_path):
    """What ubxtool makes of each frame that the simulator has logged, polls aside."""
    do("raw 7F7F01")
    playing.wait_log("B5627F7F")
    frames = re.findall(r"command UBX-(?!\S+-POLL)\S+ (B562\w+): accepted", playing.log)
    text = read_by_ubxtool(bytes.fromhex("".join(frames)), tmp_path)
    return [" ".join(message.split()) for message in text.strip().split("\n\n")]


POSITION = "base fixed -33.123456789 151.987654321 -12.3456"
BY_ITEMS = {
    "nav-rate 25": "RATE-MEAS=40 RATE-NAV=1",
    "elevation-mask -3": "NAVSPG-INFIL_MINELEV=-3",
    "static-nav on": "MOT-GNSSSPEED_THRS=120",
    "dynamics airborne-2g": "NAVSPG-DYNMODEL=7",
    "rate nav-hpposllh 3": "MSGOUT-UBX_NAV_HPPOSLLH_UART2=3",
    "rate gst 2": "MSGOUT-NMEA_ID_GST_UART2=2",
    "raw-measurements on": "MSGOUT-UBX_RXM_RAWX_UART2=1 MSGOUT-UBX_RXM_SFRBX_UART2=1",
    "base survey 300 1.5": "TMODE-SVIN_MIN_DUR=300 TMODE-SVIN_ACC_LIMIT=15000 TMODE-MODE=1 "
                           "MSGOUT-UBX_NAV_SVIN_UART2=1",
    POSITION: "TMODE-POS_TYPE=1 TMODE-LAT=-331234567 TMODE-LON=1519876543 TMODE-HEIGHT=-1234 "
              "TMODE-LAT_HP=-89 TMODE-LON_HP=21 TMODE-HEIGHT_HP=-56 TMODE-MODE=2 "
              "MSGOUT-UBX_NAV_SVIN_UART2=0",
    "base off": "TMODE-MODE=0 MSGOUT-UBX_NAV_SVIN_UART2=0",
    "settings set CFG-ITFM-ENABLE on": "ITFM-ENABLE=1",
    "protocol binary": "MSGOUT-UBX_NAV_PVT_UART2=1 MSGOUT-UBX_NAV_DOP_UART2=1 "
                       "MSGOUT-UBX_NAV_TIMEGPS_UART2=1 MSGOUT-UBX_NAV_SAT_UART2=* "
                       "MSGOUT-UBX_NAV_EOE_UART2=1 UART2OUTPROT-NMEA=0",
    "baud 115200": "UART2-BAUDRATE=115200",
    "sbas 133 testing": "SIGNAL-SBAS_ENA=1 SIGNAL-SBAS_L1CA_ENA=1 SBAS-USE_DIFFCORR=1 "
                        "SBAS-PRNSCANMASK=8192 SBAS-USE_TESTMODE=1",
    "constellations gps,galileo": "SIGNAL-GPS_ENA=1 SIGNAL-GAL_ENA=1 SIGNAL-BDS_ENA=0 "
                                  "SIGNAL-QZSS_ENA=0 SIGNAL-GLO_ENA=0",
}


def test_ubxtool_reads_the_items_that_each_verb_sets(simulated, tmp_path):
    playing = simulated("ubx", "--port", "uart2")
    for command in BY_ITEMS:
        do(command)
    messages = heard_by(playing, tmp_path)
    assert all(re.match(r"UBX-CFG-VALSET: version 0 layer 0x1 ", each) for each in messages)
    items = [f"{name}={'*' if 'NAV_SAT' in name else int(value, 0)}"
             for name, value in re.findall(r"item CFG-(\S+)/0x\w+ val (\S+)", " ".join(messages))]
    assert items == " ".join(BY_ITEMS.values()).split()


BY_TOPICS = {
    "settings set RATE time_ref 0": ["CFG-RATE: measRate 50 navRate 1 timeRef 0"],
    "nav-rate 25": ["CFG-RATE: measRate 40 navRate 1 timeRef 0"],
    "settings set NAV5 static_hold_max_dist 7": ["CFG-NAV5: mask 0xffff .* staticHoldMaxDist 7"],
    "static-nav on": ["CFG-NAV5: mask 0x40 .* staticHoldThresh 120 .* staticHoldMaxDist 7"],
    "elevation-mask 17": ["CFG-NAV5: mask 0x2 .* minElev 17 "],
    "dynamics sea": ["CFG-NAV5: mask 0x1 dynModel 5 "],
    "rate gst 2": [r"CFG-MSG: .*\(GST\) Rate 2"],
    "raw-measurements on": [r"CFG-MSG: .*\(RAWX\) Rate 1", r"CFG-MSG: .*\(SFRBX\) Rate 1"],
    "base survey 300 1.5": ["CFG-TMODE3: .* flags x1 .* svinMinDur 300 svinAccLimit 15000",
                            r"CFG-MSG: .*NAV.*\(SVIN\) Rate 1"],
    POSITION: ["CFG-TMODE3: .* flags x102 .* -331234567 .* 1519876543 .* -1234 .* -89 .* 21 .* -56 "
               ".* svinMinDur 300", r"CFG-MSG: .*NAV.*\(SVIN\) Rate 0"],
    "baud 115200": [r"CFG-PRT: PortID 2 .* mode 0x8c0 baudRate 115200 inProtoMask 0x23 "
                    "outProtoMask 0x1 "],
    "settings save": ["CFG-CFG: clearMask: 0x0 .*saveMask: 0x1f1f .*loadMask: 0x0 .*0x17"],
    "sbas 133 testing": ["CFG-SBAS: mode x3 usage x3 .* scanMode1: x2000", "CFG-GNSS: "],
    "constellations gps,galileo": ["CFG-GNSS: " + "".join(
        rf".*gnssId {system} .*?Flags x0001000{on}" for system, on in enumerate("1110"))
        + ".*gnssId 6 .*?Flags x00010000"],
    "reset warm": ["CFG-RST: navBbrmask x1 resetMode 2"],
}


def test_ubxtool_reads_the_older_messages_with_their_other_fields_kept(simulated, tmp_path):
    playing = simulated("ubx8", "--port", "uart2")
    for command in BY_TOPICS:
        do(command)
    messages, patterns = heard_by(playing, tmp_path), sum(BY_TOPICS.values(), [])
    assert [(pattern, message) for pattern, message in zip(patterns, messages, strict=True)
            if not re.match("UBX-" + pattern, message)] == []


def test_every_named_key_is_ubxtools(simulated):
    theirs = {name: key for name, key, *_ in gps.ubx.ubx.cfgs}
    playing = simulated("ubx")
    listed = {"CFG-{section}-{name}".format(**each) for each in ask("settings", "list")["data"]}
    known = []
    with Session() as session:
        for name in theirs:
            session.send("settings", "get", name)
            if not re.search("no name for|usage", session.reply().get("reason", "")):
                known.append(name)
    assert 2 * 64 < len(listed) and listed < set(known)  # more than two pages
    poll = r"B562068B080000000000(\w{8})"
    playing.wait_log(poll, count=len(known) + 1)
    asked = [int.from_bytes(bytes.fromhex(key), "little") for key in re.findall(poll, playing.log)]
    assert asked[1:] == [theirs[name] for name in known]


@BOTH
def test_verbs_change_the_fixes(simulated, model):
    simulated(model)
    assert ask("version")["data"]["version"] == "navgate-sim"
    do("nav-rate 10")
    assert receiver()["cycle_ms"] == 100
    do("rate NAV-SAT 1")
    do("elevation-mask 20")
    sky = next_frame("NAV-SAT")["satellites"]
    assert min(each["elev"] for each in sky if each["flags"] & 8) >= 20
    do("elevation-mask 5")
    do("dynamics stationary")
    assert next_frame("NAV-PVT")["g_speed"] == 0
    assert next_frame("NAV-PVT")["flags"] == 3
    do("sbas off")
    assert next_frame("NAV-PVT")["flags"] == 1
    do("constellations galileo glonass")
    assert used_systems(next_frame("NAV-SAT")) == {2, 6}
    assert "has no navic" in do("constellations gps navic", status=1)
    do("raw-measurements on")
    assert {each["gnss_id"] for each in next_frame("RXM-RAWX")["measurements"]} == {2, 6}
    assert "refused" in do("rate RTCM-1005 1", status=1)
    assert "NMEA output is off" in do("rate GGA 1")
    assert ask("raw", "0104")["data"]["pdop"] > 0
    assert ask("send", "CFG-PRT-POLL")["data"]["port_id"] == 1


@BOTH
def test_a_base_surveys_or_takes_its_position(simulated, model):
    simulated(model)
    do("base survey 1 5")
    assert next_frame("NAV-SVIN", lambda survey: survey["valid"])["dur"] == 1
    assert next_frame("NAV-PVT")["fix_type"] == 5
    do(POSITION)
    do("rate NAV-HPPOSLLH 1")
    at = next_frame("NAV-HPPOSLLH")
    assert [at[part] + at[part + "_hp"] for part in ("lat", "lon", "height")] == pytest.approx(
        [float(word) for word in POSITION.split()[2:]], abs=1e-10, rel=0)
    do("base off")
    assert next_frame("NAV-PVT")["fix_type"] == 3


@pytest.mark.parametrize("model, name", [("ubx", "NAVSPG.INFIL_MINELEV"),
                                         ("ubx8", "NAV5.min_elev")])
def test_settings_last_only_once_saved(simulated, model, name):
    simulated(model)
    do("elevation-mask 12")
    do("settings save")
    do(f"settings set {name} -4")
    assert do("reset hot") == "sent\n" and get(name) == -4
    do("send CFG-RST nav_bbr_mask=0 reset_mode=1")
    assert get(name) == 12
    assert "needs --force" in do("reset factory", status=1)
    do("reset factory --force")
    assert f"{name} = 10\n" in do("settings list")


@BOTH
def test_protocol_and_speed_are_followed(simulated, model):
    simulated(model, "--baud", 9600)
    for command, expected in (("baud 38400", ("ubx", 38400)), ("protocol nmea", ("nmea", 38400)),
                              ("baud 57600", ("nmea", 57600)), ("static-nav on", ("nmea", 57600))):
        do(command)
        now = receiver()
        assert (now["protocol"], now["baud"]) == expected
    assert ask("protocol", "binary", 115200)["data"] == {"protocol": "binary", "baud": 115200}
    assert receiver()["protocol"] == "ubx"


@BOTH
def test_usb_has_no_speed(simulated, model):
    simulated(model, "--port", "usb")
    assert "USB port, which has no speed" in do("baud 38400", status=1)
    assert ask("protocol", "nmea", 38400)["data"] == {"protocol": "nmea"}
    assert receiver()["protocol"] == "nmea"


@BOTH
def test_one_that_sends_only_nmea_is_commanded_once_it_is_named(simulated, gateway, model):
    playing = simulated(model)
    do("protocol nmea")
    playing.gateway.stop()
    heard = playing.log
    running = gateway("--config", write_config(playing.config), outputs=["nmea"])
    running.wait_log("receiving nmea")
    for command in ("dynamics sea", "version", "send MON-VER-POLL"):
        assert "'ctl --maker u-blox', or 'maker = u-blox'" in do(command, status=1)
    for command in ("rate GGA 1", "reset hot"):
        sent = harness.run("ctl", "--control", socket_path(), *command.split())
        assert sent.stdout == b"sent\n"
        assert b"only a SiRF takes that sentence; if it is a u-blox, say so" in sent.stderr
    assert "maker takes u-blox" in do("--maker sirf version", status=2)
    assert "MON-VER" not in playing.log[len(heard):]
    assert do("--maker u-blox dynamics sea") == "acknowledged\n"
    assert do("raw PUBX,00") == "sent\n"
    running.stop()

    named = playing.config + "maker = ublox\non_appear = nav-rate 10\non_appear = protocol binary"
    running = gateway("--config", write_config(named), outputs=["nmea"])
    running.wait_log("'protocol binary' from on_appear: acknowledged")
    assert (receiver()["protocol"], receiver()["cycle_ms"]) == ("ubx", 100)


def test_a_remark_beside_an_answer_is_shown(simulated):
    simulated("ubx", "--port", "usb")
    done = harness.run("ctl", "--control", socket_path(), "protocol", "binary", "38400")
    assert done.stdout.split() == [b"protocol", b"binary"]
    assert done.stderr == b"navgate: its port is no UART, and has no speed\n"


@BOTH
def test_gpsd_clients_change_mode_speed_and_cycle(simulated, connect, model):
    port = harness.free_port()
    simulated(model, "--baud", 9600, settings=f"[gpsd]\naddress = {port}\nwritable = yes")
    client = connect(port)
    for wanted in ({"cycle": 0.1}, {"native": 0, "bps": 19200}, {"cycle": 0.2}, {"native": 1}):
        client.send(f"?DEVICE={json.dumps(wanted)};")
        assert wanted.items() <= client.report("DEVICE").items()


def test_corrections_give_rtk_and_cannot_carry_a_command(simulated):
    with socket.create_server(("127.0.0.1", 0)) as base:
        base.settimeout(harness.PATIENCE)
        port = base.getsockname()[1]
        playing = simulated("ubx", settings=f"corrections = tcp://127.0.0.1:{port}")
        with base.accept()[0] as stream:
            clear = ubx(0x0609, b"\xFF\xFF\0\0" + bytes(8))
            stream.sendall(clear + rtcm.frame(1077, clear) + rtcm.frame(1077, ubx(0x0907))
                           + rtcm.frame(1005, bytes(17)) * 2)
            next_frame("NAV-PVT", lambda fix: fix["flags"] >> 6 == 2)
    playing.wait_log("corrections: 2 frames")
    assert "command" not in playing.log and "3 frames" not in playing.log

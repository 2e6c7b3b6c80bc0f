"""Commands to a receiver that the test plays with the manuals' bytes."""

import json
import struct

import harness
import wire
from control_rig import (SBP_HEARTBEAT, SIRF_EPOCH, STATIC_ON, Session, attach, ctl, expect,
                         receiver, start_ctl, write_config)

ACK_STATIC = wire.sirf(b"\x0b\x8f")
COLD_START = wire.sirf(b"\x80" + bytes(22) + b"\x0c\x04")


def test_ack_and_nack_decide_the_exit_status(gateway, pty, spawn):
    line = pty()
    running = attach(gateway, line, SIRF_EPOCH)
    command = start_ctl(spawn, "static-nav", "on")
    expect(line, STATIC_ON)
    line.write(ACK_STATIC)
    assert (command.wait(), command.lines) == (0, ["acknowledged"])
    running.wait_log(rf"'static-nav on' from the control socket \(uid \d+, pid {command.pid}\)")

    command = start_ctl(spawn, "elevation-mask", "-.5", "--json", "-20")
    expect(line, wire.sirf(b"\x8b" + struct.pack(">hh", -200, -5)))
    line.write(wire.sirf(b"\x0c\x8b"))
    assert command.wait() == 1
    assert json.loads(command.stdout)["outcome"] == "rejected"


def test_silence_times_out_and_a_restart_is_not_repeated(gateway, pty):
    line = pty()
    attach(gateway, line, SIRF_EPOCH)
    assert "timed out" in ctl("reset", "cold", status=1)
    assert line.read() == COLD_START


def test_refusals_write_nothing(gateway, pty):
    line = pty()
    attach(gateway, line, SIRF_EPOCH)
    assert "8 to 50" in ctl("power-mask", "51", status=1)
    assert "--force" in ctl("reset", "factory", status=1)
    assert "--force" in ctl("raw", "E4", "A0A20001940094B0B3", status=1)
    assert "there are: gps" in ctl("--receiver", "roof", "version", status=1)
    assert "did you mean version" in ctl("verison", status=2)
    assert "on|off" in ctl("static-nav", "maybe", status=2)
    assert "unknown option" in ctl("version", "--forse", status=2)
    assert line.read() == b""


def test_absent_unknown_lost_and_removed_receivers_all_answer(gateway, pty, spawn):
    line = pty()
    config = write_config(f"[receiver gps]\nsource = {line.path}@9600\n")
    running = gateway("--config", config, outputs=["nmea"])
    assert "protocol is not known" in ctl("version", status=1)
    line.write(SIRF_EPOCH)
    running.wait_log("receiving")
    command = start_ctl(spawn, "static-nav", "on")
    expect(line, STATIC_ON)
    line.unplug()
    assert command.wait() == 1 and "went before it replied" in command.log
    assert "absent" in ctl("version", status=1)

    line.plug()
    harness.wait_for(lambda: receiver()["state"] == "silent", "the port to be opened")
    line.write(SIRF_EPOCH)
    running.wait_log("receiving", 2)
    command = start_ctl(spawn, "static-nav", "on")
    expect(line, STATIC_ON)
    write_config(f"[receiver other]\nsource = {line.path}-none\n")
    assert running.reload()
    assert command.wait() == 1 and "removed from the configuration" in command.log


def test_commands_are_held_while_the_receiver_sleeps(gateway, pty):
    line = pty()
    attach(gateway, line, SIRF_EPOCH + bytes.fromhex("A0A2000212000012B0B3"))
    with Session() as session:
        session.send("static-nav", "on", id=7)
        session.sync()
        assert line.read() == b""
        line.write(wire.sirf(b"\x12\x01"))
        expect(line, STATIC_ON)
        line.write(ACK_STATIC)
        assert session.reply() == {"id": 7, "receiver": "gps", "outcome": "acknowledged"}


def test_a_speed_that_the_receiver_does_not_take_ends_in_hunting(gateway, pty, spawn):
    line = pty()
    attach(gateway, line, wire.nmea_epoch(0))
    command = start_ctl(spawn, "protocol", "binary", "38400")
    expect(line, wire.nmea("PSRF100,0,38400,8,1,0"))
    harness.wait_for(lambda: line.baud == 38400, "the gateway to follow")
    assert command.wait() == 1 and "no frames came" in command.log
    harness.wait_for(lambda: line.baud not in (9600, 38400), "the hunt")


def test_a_receivers_text_is_escaped_for_the_terminal(gateway, pty, spawn):
    line = pty()
    attach(gateway, line, SIRF_EPOCH)
    watch = start_ctl(spawn, "watch", "version")
    command = start_ctl(spawn, "version")
    expect(line, bytes.fromhex("A0A2000284000084B0B3"))

    def answered():
        line.write(SIRF_EPOCH + wire.sirf(b"\x06GSW\x1b[2J\x9b1m\x07"))
        return watch.lines
    harness.wait_for(answered, "the watched frame")
    assert command.wait() == 0
    for shown in (command.lines[0], watch.lines[0], ctl("status"), ctl("--json", "status")):
        assert "GSW" in shown and shown.replace("\n", "").isprintable()
    assert {json.loads(frame)["name"] for frame in watch.lines} == {"version"}


def test_a_failed_save_keeps_the_old_file(gateway, pty, spawn, tmp_path):
    line = pty()
    attach(gateway, line, SIRF_EPOCH)
    kept = tmp_path / "almanac"
    kept.write_text("precious")
    command = start_ctl(spawn, "almanac", "save", kept)
    expect(line, bytes.fromhex("A0A2000292000092B0B3"))
    line.write(wire.sirf(b"\x0e\x01" + bytes(28)) + bytes.fromhex("A0A200020B92009DB0B3"))
    assert command.wait() == 1 and "only 1 of" in command.log
    assert kept.read_text() == "precious"
    assert "not a whole file" in ctl("almanac", "load", kept, status=1)


def test_an_almanac_goes_back_as_it_came(gateway, pty, spawn, tmp_path):
    line = pty()
    attach(gateway, line, SIRF_EPOCH)
    entries = [bytes(range(prn, prn + 28)) for prn in range(1, 33)]
    command = start_ctl(spawn, "almanac", "save", tmp_path / "almanac")
    expect(line, wire.sirf(b"\x92\x00"))
    line.write(b"".join(wire.sirf(bytes([14, prn]) + entries[prn - 1]) for prn in range(32, 0, -1)))
    assert command.wait() == 0
    assert "ephemeris save" in ctl("ephemeris", "load", tmp_path / "almanac", status=1)
    command = start_ctl(spawn, "almanac", "load", tmp_path / "almanac")
    expect(line, wire.sirf(b"\x82" + b"".join(entries)))
    line.write(wire.sirf(b"\x0b\x82"))
    assert command.wait() == 0


def test_on_appear_does_not_loop_on_a_restart_that_takes_the_port(gateway, pty):
    line = pty()
    running = attach(gateway, line, SIRF_EPOCH,
                     settings="on_appear = reset cold\non_appear = static-nav on")

    def replug():
        line.unplug()
        harness.wait_for(lambda: receiver()["state"] == "absent", "the loss")
        line.plug()
        harness.wait_for(lambda: receiver()["state"] == "silent", "the port to be opened")
        line.write(SIRF_EPOCH)
    expect(line, COLD_START)
    replug()
    expect(line, STATIC_ON)
    line.write(ACK_STATIC)
    running.wait_log("'static-nav on' from on_appear: acknowledged")
    replug()
    expect(line, COLD_START)


def test_on_appear_goes_on_after_a_failure_and_in_silence(gateway, pty):
    line = pty()
    running = attach(gateway, line, SIRF_EPOCH, settings="on_appear = datum wgs84\n"
                     "on_appear = raw E401\non_appear = static-nav on")
    running.wait_log("'datum wgs84' from on_appear: rejected")
    expect(line, wire.sirf(b"\xe4\x01"))
    expect(line, STATIC_ON)


def test_a_writable_port_passes_whole_harmless_frames(gateway, pty, connect):
    line, port = pty(), harness.free_port()
    running = attach(gateway, line, SBP_HEARTBEAT,
                     sections=f"[sbp]\naddress = {port}\nwritable = yes")
    shell = wire.sbp(0xB8, b"\0\0\0\0reboot\0", 0x42)
    reads = b"".join(wire.sbp(0xA2, struct.pack("<H", index), 0x42) for index in range(1000))
    connect(port).send(shell + wire.sbp(0x402, b"\0\0" + shell) + wire.sbp(0xB6, b"\1\0\0\0", 0x42)
                       + b"noise" + reads)
    expect(line, reads)
    running.wait_log("a shell command is refused from the network")
    running.wait_log(r"MSG_SETTINGS_READ_BY_INDEX_REQ from .*127\.0\.0\.1")
    assert len(running.log.splitlines()) < 50


def test_unknown_forwarded_commands_are_logged_and_data_is_not(gateway, pty, connect):
    line, port = pty(), harness.free_port()
    running = attach(gateway, line, wire.nmea_epoch(0),
                     sections=f"[nmea]\naddress = {port}\nwritable = yes")
    connect(port).send(wire.nmea("HEHDT,10.0,T") + wire.nmea("PSRF117,16") + wire.nmea("PMTK103"))
    running.wait_log("PSRF117 from .*: forwarded")
    running.wait_log("PMTK103 from .*: forwarded")
    assert "HDT" not in running.log


def test_a_receiver_that_sends_nmea_beside_sbp_is_commanded_in_sbp(gateway, pty):
    line = pty()
    attach(gateway, line, wire.nmea_epoch(0))
    line.write(SBP_HEARTBEAT + wire.nmea_epoch(1))
    harness.wait_for(lambda: receiver()["protocol"] == "sbp", "SBP")

    def settled():
        line.write(SBP_HEARTBEAT * (receiver()["protocol"] == "nmea") + wire.nmea_epoch(2))
        return receiver()["protocol"] == "nmea"
    harness.wait_for(settled, "NMEA to prevail")
    line.write(SBP_HEARTBEAT + wire.nmea_epoch(3))
    ctl("reset", "cold")
    expect(line, wire.sbp(0xB6, bytes(4), 0x42))


def test_check_keeps_on_appear_passwords_to_itself():
    for command, status in (("settings set ntrip password hunter2", 0),
                            ("settings set ntrip.url me:hunter2@caster/M", 0),
                            ("settings set ntrip password hunter2 more", 2),
                            (r"send MSG_SETTINGS_WRITE ntrip\0password\0hunter2", 2)):
        config = write_config(f"[receiver]\nsource = /dev/gps\non_appear = {command}\n")
        done = harness.run("check", config)
        shown = (done.stdout + done.stderr).decode()
        assert done.returncode == status and "ntrip" in shown and "hunter2" not in shown


def test_gpsd_clients_cannot_write_unless_allowed(gateway, pty, connect):
    line, port = pty(), harness.free_port()
    attach(gateway, line, SIRF_EPOCH, sections=f"[gpsd]\naddress = {port}")
    client = connect(port)
    client.send('?DEVICE={"bps":4800};')
    assert "read-only" in client.report("ERROR")["message"]
    assert line.read() == b""

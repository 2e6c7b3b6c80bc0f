"""navgate decode, against other people's encoders: libsbp's vectors, the manuals, receivers."""
import json
import re
import signal
import socket
import struct
import subprocess

import pytest

import harness
from harness import NAVGATE, PATIENCE, ROOT, wait_for
from wire import nmea, sbp, sirf

SHARED = harness.CAPTURES.parent
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def run(*arguments, data=b""):
    return harness.run("decode", *arguments, stdin=data)


def decode(*arguments, data=b""):
    result = run(*arguments, data=data)
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def marks(frame):
    return {"short", "extra", "malformed"} & frame.keys()


HEADING = nmea("HEHDT,4.5,T")
MIXED = HEADING + sbp(0x19, b"\1\0\0\0") + sirf(b"\x0b\x92") + nmea("PXYZ,1,2")


@needs_shared
def test_sbp_vectors():
    lines = (SHARED / "captures/sbp-vectors.jsonl").read_text().splitlines()
    vectors = [json.loads(line) for line in lines]
    frames = decode(data=b"".join(bytes.fromhex(vector["frame"]) for vector in vectors))
    assert len(frames) == len(vectors)
    assert len({frame["name"] for frame in frames}) == 127
    for vector, frame in zip(vectors, frames):
        if frame["name"] == "MSG_SSR_GRIDDED_CORRECTION":  # later versions have no "element"
            frame["fields"].update(frame["fields"].pop("element"))
        assert (frame["name"], frame["fields"]) == (vector["name"], vector["fields"])
        assert not marks(frame)


def test_the_message_without_a_vector():
    [frame] = decode(data=sbp(0xAD, struct.pack("<II", 1, 2) + b"a.txt\0\0\xff"))
    assert frame["fields"] == {"sequence": 1, "offset": 2, "filename": "a.txt\0", "data": [0, 255]}


@needs_shared
def test_sbp_captures_decode_at_their_exact_length():
    untabled = set()
    for path in (SHARED / "captures/sbp").glob("*.sbp"):
        result = run("--summary", path)
        assert result.returncode == 0 and b"MSG_HEARTBEAT" in result.stdout
        assert not re.search(rb"short:|extra:", result.stdout), path
        untabled.update(map(int, re.findall(rb"(\d+) +\(no table\)", result.stdout)))
    specification = (SHARED / "specs/sbp-3.4.5-specification.txt").read_text()
    documented = {int(found, 16) for found in re.findall(r"0x(\w{4}) MSG_", specification)}
    assert len(documented) == 128 and untabled and not untabled & documented


@needs_shared
def test_nmea_captures_decode_at_their_exact_length():
    irregular, count = set(), 0
    for path in (SHARED / "captures/nmea").glob("*.log"):
        for frame in decode(path):
            count += "fields" in frame
            if marks(frame) and "unchecked" not in frame:  # those were cut on the line
                irregular.add((path.stem, frame["name"], *marks(frame)))
    assert count > 10000
    assert irregular == {
        ("gp-320fw-2019-04-07-coldboot", "GSV", "malformed"),  # spliced, yet its checksum holds
        ("iTrek", "GSA", "short"),  # likewise
        ("tn200", "RMC", "malformed"),  # latitude 360 for no fix
        ("tn200-all", "RMC", "malformed"),
        ("tn200-all", "GLL", "malformed"),
    }


LAT, LON = pytest.approx(37 + 23.2475 / 60, abs=1e-9), pytest.approx(-121.97236, abs=1e-9)
PRINTED_VALUES = {
    "GGA": ["00:21:53.000", 33.71103, pytest.approx(-117 - 51.3858 / 60, abs=1e-9), 1, 10, 1.2,
            27.0, "M", -34.2, "M", "0000"],
    "GLL": [LAT, LON, "16:12:29.487", "A", "A"],
    "GSA": ["A", 3, [7, 2, 26, 27, 9, 4, 15], 1.8, 1.0, 1.5],
    "GSV": [2, 1, 7, [dict(zip(("id", "elevation", "azimuth", "snr"), satellite)) for satellite in
                      [(7, 79, 48, 42), (2, 51, 62, 43), (26, 36, 256, 42), (27, 27, 138, 42)]]],
    "MSS": [55, 27, 318.0, 100, 1],
    "RMC": ["16:12:29.487", "A", LAT, LON, 0.13, 309.62, "120598"],
    "VTG": [309.62, "T", "M", 0.13, "N", 0.2, "K", "A"],
    "ZDA": ["18:18:13", 14, 10, 2003],
    "MSK": [318.0, "A", 100, "M", 2],
    "PSRF100": [0, 9600, 8, 1, 0],
    "PSRF101": [-2686700, -4304200, 3851624, 96000, 497260, 921, 12, 3],
    "PSRF102": [9600, 8, 1, 0],
    "PSRF103": [0, 1, 0, 1],
    "PSRF104": [37.3875111, -121.97232, 0, 96000, 237759, 1946, 12, 1],
    "PSRF105": [1],
    "PSRF106": [178],
    "PSRF112": [140, 6, 1],
    "PSRF150": [1],
    "PSRF151": [3, 1485, 147236.3, 0x43002732],
    "PSRF152": [0x43002712, 0x43002712, 1],
    "PSRF154": [110],
}


@needs_shared
def test_the_manuals_nmea_examples():
    first_values = {}
    for manual in ("sirf-nmea-manual.txt", "tf30-receiver-manual.txt"):
        text = (SHARED / "specs" / manual).read_text(errors="replace")
        bodies = re.findall(r"\$([A-Z0-9]+,[^*\n]*)\*", text)
        frames = decode(data=b"".join(map(nmea, bodies)))  # many printed checksums are wrong
        assert len(frames) == len(bodies) > 10
        for frame in frames:
            assert not marks(frame)
            first_values.setdefault(frame["name"], list(frame["fields"].values()))
    assert first_values == PRINTED_VALUES


def test_irregular_frames_lose_nothing():
    unknown, longer, shorter, text = decode(
        data=sbp(0x4321, b"\xab") + sbp(0x19, b"\1\0\0\0\xcd") + sbp(0x19, b"\1")
        + sbp(0x401, b'\6"\n\xff'))
    assert unknown == {"protocol": "sbp", "id": 0x4321, "hex": "AB", "sender": 0x1234}
    assert (longer["fields"], longer["extra"]) == ({"num_hyps": 1}, "CD")
    assert (shorter["fields"], shorter["short"], shorter["extra"]) == ({}, True, "01")
    assert text["fields"]["text"] == '"\n\xff'


@pytest.mark.parametrize("arguments, ids", [
    ([], ["HEHDT", 25, 11, "PXYZ"]),
    (["--only", "hdt,0x19"], ["HEHDT", 25]),
    (["--only", "11", "--only", "PXYZ", "-"], [11, "PXYZ"]),
    (["--only", "nmea", "--except", "HDT"], ["PXYZ"]),
])
def test_filters(arguments, ids):
    assert [frame["id"] for frame in decode(*arguments, data=MIXED)] == ids


def test_summary_counts_messages_and_damage():
    data = HEADING * 2 + HEADING.replace(b"4.5", b"4.6") + nmea("HEHDT,1") + sbp(9, b"")
    assert [" ".join(line.split()) for line in
            run("--summary", data=data).stdout.decode().splitlines()] == [
        "protocol id name frames bytes",
        "nmea HEHDT HDT 3 41 short: 1",
        "sbp 9 (no table) 1 8",
        "",
        "bytes read: 72, frames: 4, checksum errors: 1, bytes in no frame: 15"]


def test_summary_of_endless_kinds_is_bounded():
    data = b"".join(sbp(0x2000 + number, b"") for number in range(1100))
    assert b"and 76 frames of other kinds" in run("--summary", data=data).stdout


@pytest.mark.parametrize("arguments, data, status, words", [
    (["--only", "MSG_POS_LHL"], b"", 2, "did you mean MSG_POS_LLH?"),
    (["--only"], b"", 2, "--only needs a value"),
    (["a", "tcp://localhost:1"], b"", 2, "must come alone"),
    (["no-such-file"], b"", 1, "no-such-file: No such file"),
    (["/dev/null"], b"", 1, "it is empty"),
    (["ftp://localhost"], b"", 2, "a source is a device path"),
    ([ROOT], b"", 1, "Is a directory"),
    ([], b"plain words\n", 1, "no frame found in stdin"),
    (["--only", "GGA"], HEADING, 0, "the filter left none"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_trouble_is_named(arguments, data, status, words):
    result = run(*arguments, data=data)
    assert (result.returncode, result.stdout) == (status, b"")
    assert words in result.stderr.decode()


def test_a_full_disk_is_reported():
    with open("/dev/full", "wb") as full:
        result = subprocess.run([NAVGATE, "decode"], input=HEADING * 1000, stdout=full,
                                stderr=subprocess.PIPE, timeout=PATIENCE)
    assert result.returncode == 1 and b"No space left" in result.stderr


def test_a_pipe_is_decoded_as_it_comes():
    with subprocess.Popen([NAVGATE, "decode"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          bufsize=0) as process:
        process.stdin.write(HEADING)
        assert json.loads(process.stdout.readline())["fields"]["heading"] == 4.5
    assert process.returncode == 0


def test_an_interrupted_pipe_still_gets_its_summary():
    with subprocess.Popen([NAVGATE, "decode", "--summary"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        process.stdin.write(HEADING * 10000)  # more than a pipe holds, so it has begun to read
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert b"HEHDT" in process.stdout.read()
        assert process.wait(PATIENCE) == 0


def test_a_port_is_hunted_and_never_written_to(spawn, pty):
    line = pty()
    process = spawn(NAVGATE, "decode", line.path)

    def play():
        line.write(HEADING if line.baud == 4800 else b"\xf8" * 100)
        return process.lines
    assert json.loads(wait_for(play, "a frame")[0])["name"] == "HDT"
    process.wait_log("4800 baud")
    assert line.read() == b""
    line.unplug()
    assert process.wait() == 0 and "unplugged" in process.log


def test_an_interrupted_port_still_gets_its_summary(spawn, pty):
    line = pty()
    process = spawn(NAVGATE, "decode", "--summary", f"{line.path}@1200")
    wait_for(lambda: line.baud == 1200, "the port to be set up")
    line.write(HEADING * 10000)  # more than a pty holds
    assert process.stop(signal.SIGINT) == 0 and b"HEHDT" in process.stdout
    assert b"the speed must be" in run(f"{line.path}@1234").stderr


def test_a_tcp_source_is_read_to_its_end(spawn):
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        url = f"tcp://127.0.0.1:{server.getsockname()[1]}"
        refused = run(url)
        assert refused.returncode == 1 and b"refused" in refused.stderr
        server.listen()
        server.settimeout(PATIENCE)
        process = spawn(NAVGATE, "decode", url)
        with server.accept()[0] as connection:
            connection.sendall(b"U\1\1\1\1\xff" + MIXED)  # behind a false start
            wait_for(lambda: len(process.lines) == 4, "the frames")
    assert process.wait() == 0
    assert [json.loads(line) for line in process.lines] == decode(data=MIXED)


def test_a_udp_source(spawn):
    port = harness.free_port()
    process = spawn(NAVGATE, "decode", f"udp://127.0.0.1:{port}")
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        lines = wait_for(lambda: sender.sendto(HEADING, ("127.0.0.1", port)) and process.lines,
                         "a frame")
    assert json.loads(lines[0])["name"] == "HDT"


def test_o_replaces_a_file_only_with_a_result_and_never_an_input(tmp_path):
    log, out, text = tmp_path / "log", tmp_path / "out.json", nmea("GPHDT,10.0,T")
    log.write_bytes(text)
    out.write_text("old" * 1000)
    assert run("-o", out, data=b"no frame").returncode == 1 and out.read_text() == "old" * 1000
    assert decode("-o", out, log, log) == [] and out.read_bytes() == run(log, log).stdout != b""
    assert b"both read and written" in run("-o", log, log).stderr and log.read_bytes() == text
    assert b"navgate convert" in run("-o", tmp_path / "track.gpx", log).stderr
    assert run("-o", tmp_path / "new.json", tmp_path / "absent").returncode == 1
    assert sorted(tmp_path.iterdir()) == [log, out]


def test_a_refused_address_is_not_quoted_with_its_login():
    result = run("ntrip://user:secret@127.0.0.1/BASE")
    assert result.returncode == 2 and b"not a source" in result.stderr
    assert b"secret" not in result.stderr

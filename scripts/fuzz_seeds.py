"""Writes the fuzz targets' first inputs, from the simulator, the message tables and conf/.

usage: fuzz_seeds.py NAVGATE DIRECTORY
"""

import binascii
import functools
import gzip
import itertools
import json
import operator
import re
import struct
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Seeds = Iterator[bytes]

# A start and a place: an ordinary one, a leap second at the date line, a week's end at a pole.
DRIVES = [
    ("2024-05-17T12:00:00Z", "55.95,-3.19"),
    ("2016-12-31T23:59:59Z", "-16.5,179.9999"),
    ("2019-04-06T23:59:41Z", "85,0"),
]


def navgate(*arguments: str, stdin: bytes = b"") -> bytes:
    command = [sys.argv[1], *arguments]
    return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout


@functools.cache
def drives() -> list[bytes]:
    return [navgate("sim", "--protocol", protocol, "--stdout", "--count", str(epochs),
                    "--start", start, "--at", place)
            for protocol in ("sirf", "osp", "nmea", "sbp")
            for epochs, (start, place) in zip((1, 2, 4), DRIVES)]


def sentences() -> list[bytes]:
    return next(drive for drive in drives() if drive[:1] == b"$").splitlines(keepends=True)


def sirf_frame(payload: bytes) -> bytes:
    return (struct.pack(">HH", 0xA0A2, len(payload)) + payload
            + struct.pack(">HH", sum(payload) & 0x7FFF, 0xB0B3))


def sbp_frame(message_id: int, payload: bytes) -> bytes:
    body = struct.pack("<HHB", message_id, 7, len(payload)) + payload
    return b"U" + body + struct.pack("<H", binascii.crc_hqx(body, 0))


def ubx_frame(message_id: int, payload: bytes) -> bytes:
    body = struct.pack(">H", message_id) + struct.pack("<H", len(payload)) + payload
    return b"\xB5\x62" + body + bytes([sum(body) % 256, sum(itertools.accumulate(body)) % 256])


def nmea_frame(body: bytes) -> bytes:
    return b"$%s*%02X\r\n" % (body, functools.reduce(operator.xor, body))


@functools.cache
def frame_of_each_message() -> list[bytes]:
    """Filled with ones, which most fields allow, and which make a counted list of one."""
    frames = []
    for row in navgate("messages").decode().splitlines()[1:]:
        protocol, _, number, *_ = columns = row.split()
        if protocol == "sirf":
            frames.append(sirf_frame(bytes(map(int, number.split(","))) + b"\1" * 200))
        elif protocol == "sbp":
            frames.append(sbp_frame(int(number), b"\1" * 120))
        elif protocol == "ubx":
            size = 0 if columns[-1].endswith("-POLL") else 100
            frames.append(ubx_frame(int(number), b"\1" * size))
        else:
            address = re.sub("^(?!P)", "GP", columns[-1])
            frames.append(nmea_frame(address.encode() + b",1" * 20))
    return frames


def typed_messages(frames: bytes) -> Iterator[tuple[str, dict[str, object]]]:
    lines = navgate("decode", stdin=frames).splitlines()
    named = {message["name"]: message["fields"]
             for message in map(json.loads, lines) if "name" in message}
    yield from named.items()


def assignments(fields: dict[str, object]) -> list[str]:
    return [f"{name}={value if isinstance(value, str) else json.dumps(value)}"
            for name, value in fields.items()]


WIDEST_FIX = b"""
GPGGA,120000,8959.9999,S,17959.9999,W,4,99,99.9,9999999,M,-998,M,999,4095
GPRMC,120000,A,8959.9999,S,17959.9999,W,38876,359.9,170524,179.9,W,R
GPGST,120000,99999,99999,99999,179.9,70000,70000,99999
GPGSA,A,3,10,11,12,13,14,15,16,17,18,19,20,21,99.9,99.9,99.9
"""


# The model reads these, but no table describes them and the simulator does not send them.
UNTABLED = b"""
GPTHS,84.4,A GPHPR,120000,84.4,1.5,-2.5,4 PSAT,HPR,120000,84.4,1.5,-2.5,N
PASHR,120000,84.4,T,-2.5,1.5,0,0.1,0.1,0.2,2,1 PASHR,HPR,120000,84.4,1.5,-2.5
PGRME,3.1,M,4.2,M,5.2,M PSRFEPE,120000,A,0.9,3.1,4.2,0.5,1.0 GPGBS,120000,1.1,1.2,2.3,,,,
"""


def crowded_sky() -> bytes:
    """More satellites than the model holds, on more signals, each as wide as it can be."""
    bodies = WIDEST_FIX.split()
    for talker, count in ((b"GP", 32), (b"GA", 36), (b"GB", 60)):
        for signal in (1, 2, 5, 7):
            for part in range(count // 4):
                satellites = b"".join(b",%d,-10,359,99" % (4 * part + i) for i in (1, 2, 3, 4))
                bodies.append(b"%sGSV,%d,%d,%d%s,%d"
                              % (talker, count // 4, part + 1, count, satellites, signal))
    return b"".join(map(nmea_frame, bodies))


def ubx_streams() -> Seeds:
    """What a payload of ones cannot be: a dated fix beside NMEA, a heading, a long list."""
    tow = struct.pack("<I", 475218000)  # that of WIDEST_FIX
    pvt = struct.pack("<H6BIi4B4i2I3i", 2024, 5, 17, 12, 0, 0, 15, 20, 0, 3, 0x63, 0, 12, -31900000,
                      559500000, 99000, 47000, 900, 1500, 3000, 4000, -100).ljust(88, b"\0")
    sol = struct.pack("<ihBB3i", 0, 2314, 5, 15, 357400000, -19900000, 526100000).ljust(48, b"\0")
    fix = ubx_frame(0x0107, tow + pvt)
    yield fix + b"".join(map(nmea_frame, WIDEST_FIX.split())) + ubx_frame(0x0161, tow)
    yield ubx_frame(0x0106, tow + sol) + ubx_frame(0x0121, tow + bytes(8) + pvt[:8])
    yield fix + ubx_frame(0x0136, tow + b"\0\1\1" + bytes(9) + struct.pack("<f", 2) * 12)
    for version, size in ((0, 36), (1, 60)):
        yield ubx_frame(0x013C, bytes([version]).ljust(size, b"\1") + b"\x37\1\0\0")
    signals = b"".join(bytes([n % 8, n // 8, n % 11, 0, 0, 0, 40]).ljust(16, b"\x08")
                       for n in range(130))
    yield fix + ubx_frame(0x0143, tow + bytes([0, 130, 0, 0]) + signals)
    yield ubx_frame(0x0A04, bytes(40) + b"PROTVER=27.31".ljust(30, b"\0"))


def stream() -> Seeds:
    for frames in ubx_streams():
        yield b"\0\5" + frames
        yield b"\2\0" + frames
    for drive in (*drives(), crowded_sky(), b"".join(map(nmea_frame, WIDEST_FIX.split()))):
        yield b"\0\5" + drive
        yield b"\2\0" + drive
    # One sentence to an input, so that mutations are not spread thin.
    for frame in (*frame_of_each_message(), *sentences()):
        yield b"\0\0" + frame
    for body in UNTABLED.split():
        yield b"\0\0" + nmea_frame(WIDEST_FIX.split()[0]) + nmea_frame(body)
    yield b"\x24\1" + b"".join(nmea_frame(body).strip() for body in WIDEST_FIX.split())
    # OSP's position response counts only with an error status of 0.
    yield b"\0\0" + sirf_frame(bytes([69, 1, 1, 1, 0]) + b"\1" * 17 + b"\x1F" + b"\1" * 40)


def tables() -> Seeds:
    yield from frame_of_each_message()
    for name, fields in typed_messages(b"".join((*frame_of_each_message(), *drives()))):
        yield "\n".join([name, *assignments(fields)]).encode()
    yield from sentences()
    yield b'MSG_IAR_STATE\n{"num_hyps":1}'
    yield b"GGA,pos_llh 0x20A 67,1 GNGGA sbp"


def gpsd() -> Seeds:
    for requests in (
        b"?VERSION;?DEVICES;?POLL;\r\n",
        b'?WATCH={"enable":true,"json":true,"nmea":false,"raw":2,"device":"gps"};?POLL;',
        b'?WATCH={"class":"WATCH","pps":true,"device":"/dev/\\u00e9\\"}"}?WATCH\n',
        b'?DEVICE;?DEVICE={"path":"gps","bps":9600,"native":1,"cycle":0.2};',
        b'?DEVICE={"parity":"N","stopbits":1,"hexdata":"A0A2000284000084B0B3"}\n',
        b"?" + b"{" * 1030 + b"\n?POLL;",
    ):
        yield b"\1" + requests


COMMANDS = """
version; poll clock; poll nav-params; poll ephemeris 5; reset hot; reset factory --force;
reset warm 55.9 -3.2 80 2024-05-17T12:00:00Z; protocol nmea 9600; protocol binary; baud 38400;
rate GGA 5; rate 67,1 1; nav-rate 5; elevation-mask 7.5 5; power-mask 30 28; dop-mask auto 10 9 8;
static-nav on; sbas 124 integrity; sbas off; dgps auto 30; dgps source beacon 310000 200;
datum 21; datum wgs84; rate geodetic_navigation 1;
power trickle 2 300; power push-to-fix 600; power full; almanac save; ephemeris save;
settings list; settings save; settings get solution soln_freq; settings set uart0 'baud rate' 9600;
raw 8400; raw PSRF103,00,01,00,01; raw 55A10042000000; send PSRF105 debug=1; status;
raw-measurements on
"""
UBX_COMMANDS = """;
dynamics sea; constellations gps,galileo; base survey 60 2; base fixed 55.9 -3.2 80; base off;
rate NAV-SIG 1; rate NAV-SVINFO 1; elevation-mask 7; settings get RATE.MEAS; raw 0107;
settings set 0x201100a4 -5; settings set NAV5 min_elev 5; send CFG-VALDEL layers=2 keys=1 --force
"""


def control() -> Seeds:
    answers = ((6, 20), (7, 19), (14, 29), (15, 91), (19, 64))
    ack, nack = sirf_frame(b"\x0B\0"), sirf_frame(b"\x0C\0")
    sirf = (b"".join(sirf_frame(bytes([mid]) + b"\1" * size) for mid, size in answers)
            + sirf_frame(b"\x2B\0" + b"\1" * 13) + ack * 3)
    setting = b"solution\0soln_freq\0" b"10\0"
    replies = [sirf + nmea_frame(b"PSRF150,1") * 3,
               sirf_frame(b"\x4B\1\xDC\1\0\0\0") + sirf_frame(b"\x12\1") + nack,
               nmea_frame(b"PSRF150,1") + ack * 9,
               sbp_frame(0xA5, setting) + sbp_frame(0xAF, b"\0" + setting)
               + sbp_frame(0xA7, b"\0\0" + setting) + sbp_frame(0xA6, b"")]
    local, from_client, speech_follows = 4, 16, 32
    for speech, frames in enumerate(replies):
        for command in COMMANDS.split(";"):
            settings = speech | local | speech_follows
            yield bytes([settings, 0]) + command.strip().encode() + b"\n" + frames
        yield bytes([speech, 0]) + b'{"verb":"rate","args":["GGA",1],"force":false}\n'
    for verb, mid, length in (("almanac", 14, 29), ("ephemeris", 15, 91)):
        for _, fields in typed_messages(sirf_frame(bytes([mid]) + b"\1" * length)):
            data = [fields | {"svid": prn} for prn in range(1, 33 if verb == "almanac" else 3)]
            yield b"\0\0" + json.dumps({"verb": verb, "args": ["load"], "data": data}).encode()
    for frame in frame_of_each_message():
        speech = {b"$": 2, b"U": 3}.get(frame[:1], 1)
        yield bytes([speech | from_client, 2 * (frame[0] == 0xB5)]) + b"\n" + frame
    version = ubx_frame(0x0A04, bytes(30) + b"00080000\0\0")
    for command in (COMMANDS + UBX_COMMANDS).split(";"):
        for ublox, frames in ((1, version + ubx_frame(0x0500, b"\6\0")), (2, b""), (3, b"")):
            yield bytes([local, ublox]) + command.strip().encode() + b"\n" + frames
    yield b'\2\0{"verb":"dynamics","args":["sea"],"maker":"u-blox"}\n' + version


def config() -> Seeds:
    for path in sorted(ROOT.glob("conf/**/*.conf")):
        text = path.read_bytes()
        yield re.sub(rb"(?m)^#.*\n", b"", text)
        examples = re.findall(rb"(?m)^[#;]? ?(\[.*\]|\w+ = .*)$", text)
        for section in re.split(rb"(?m)^(?=\[)", b"\n".join(examples)):
            yield section + b"\n"
    yield from (b"[::1]:2947", b"gps=/dev/ttyUSB*@4800", b"udp://0.0.0.0:10110", b"2024-05-17",
                b"mqtts://user:p%40ss@broker.example:8883", b"file:drive.nmea", b"tcp://host:1",
                b"ntrip://user:secret@caster.example/BASE1", b"64 MiB", b"1.5 s", b"GGA,RMC")
    yield (b"[mqtt]\nurl = mqtts://broker.example\nuser = 'a b' ; why\npassword = \"c\"\n"
           b"cert_file = d\nkey_file = e\n")


def caster() -> Seeds:
    for text in (
        b"GET /BASE HTTP/1.0\r\nUser-Agent: NTRIP x\r\nAuthorization: Basic YTpiY2Q=\r\n\r\n",
        b"GET http://caster/?STR HTTP/1.1\r\nNtrip-Version: Ntrip/2.0\r\n\r\n$GPGGA,",
        b"SOURCE secret /BASE\r\n\r\n",
        b"HTTP/1.1 409 Conflict\r\n\r\n",
        b"ERROR - Bad Password\r\n",
    ):
        yield b"\2" + text


def ntrip() -> Seeds:
    table = b"CAS;caster.example\r\nSTR;BASE2;Town;RTCM 3.2\r\nSTR;X;\r\nENDSOURCETABLE\r\n"
    for reply in (
        b"ICY 200 OK\r\nServer: x\r\n\r\n\xD3\0\0\x47\xEA\x4B",
        b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3;x\r\n\xD3\0\0\r\n0\r\n\r\n",
        b"HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\n" + table,
        b"SOURCETABLE 200 OK\r\n\r\n" + table,
        b"HTTP/1.0 302 Found\r\nLocation: http://user:secret@caster.example/A?b\r\n\r\n",
        b"HTTP/1.1 401 Unauthorized\r\n\r\n",
        b"ERROR - Bad Password\r\n",
    ):
        yield b"\1" + reply


def corrections() -> Seeds:
    """The target adds RTCM's checksums and parity."""
    def rtcm3(message_type: int, rest: bytes) -> bytes:
        return struct.pack(">BHH", 0xD3, 2 + len(rest), message_type << 4) + rest + b"CRC"

    yield b"\0\1" + rtcm3(1005, bytes(17)) + rtcm3(1074, bytes(1021))
    yield b"\0\1" + rtcm3(4062, b"\0\x4A\0\7\2ab") + rtcm3(1029, sirf_frame(b"\x84\0"))
    yield b"\0\1" + sbp_frame(0x4A, bytes(28)) + sbp_frame(0x48, bytes(24))
    yield b"\2\1" + b"\x66\x04\x01\0\0\x10abcdef" * 2


def unpack() -> Seeds:
    sentences = b"$HEHDT,4.5,T*2E\r\n" * 3
    log = f"19/12/2026 02:10:10.000 (0) {sirf_frame(bytes([11, 132, 0])).hex(' ')}\n"
    row = sentences[:16]
    for file in (sentences, sentences.hex().encode(), log.encode(), log.encode("utf-16"),
                 b"\0\3\x0B\x84\0" * 4 + b"\0\2\xE1\0",
                 f"00000000: {row.hex(' ', 2)}  text\n*\n00000040: 2447  $G\n".encode(),
                 f"0000000 {row.hex(' ')}\n0000020 044044 044105\n0000024\n".encode()):
        yield b"\1" + file
        yield b"\2" + gzip.compress(file, 0, mtime=0) + gzip.compress(file, mtime=0)


def raw() -> Seeds:
    """The numbers of the messages are their places in the target's table."""
    def message(kind: int, payload: bytes) -> bytes:
        return bytes([kind, len(payload) if kind else len(payload) // 4]) + payload

    def rawx(tow: float, gnss: int) -> bytes:
        rows = (struct.pack("<ddf4BH5Bx", 2e7 + tow, 1.07e8, -9.5, gnss, 1 + n, n % 9, n % 14,
                            64500, 40, 5, 2, 5, 7) for n in range(12))
        return message(0, struct.pack("<dHbBBBH", tow, 2304, 18, 12, 1, 1, 0) + b"".join(rows))

    for gnss in (0, 2, 3, 5, 6):
        yield bytes([gnss]) + rawx(1000, gnss) + rawx(1001.002, gnss)
    clock = rawx(1000, 0)
    yield b"\0" + message(2, struct.pack("<ihBxddf4b", 9000, 2304, 1, 1e8, 2e7, 5, 9, 7, 40, 0))
    words = [[0x8B0000, number << 2, 0x400000, 0, 0, 0, 0, 0xA1 * (number == 2), 0x0D0000, 0]
             for number in (1, 2, 3)]
    page = [0x8B0000, 4 << 2, 0x780C01, 0xFFFE2C, 0x02FDFF, 0, 0, 0, 0, 0]
    yield b"\2" + b"".join(message(3, struct.pack("<BB10I", 0, 9, *one))
                           for one in [*words, page]) + clock
    rows = (bytes(3) + b"".join(word.to_bytes(3, "big") for word in one[1:]) for one in words)
    yield b"\0" + message(7, b"\x0F\x09" + b"".join(rows)) + message(6, b"\x08\0\x09" + bytes(40))
    yield b"\0" + b"".join(
        message(4, struct.pack(">BBIBddfdHB10sH6x", 28, 0, 0, 5, tow + 0.05, 3.6e7, 18000, 3.6e7,
                               30000, 0x17, b"(" * 10, 1000))
        + message(5, struct.pack(">BHIBIII", 7, 2304, tow * 100, 8, 96250, 50000000, 0))
        for tow in (1000, 1001))
    yield b"\0" + message(9, bytes([15]) + bytes(8)) + b"".join(
        message(8, struct.pack("<IiHBIiBh6B", 9000, 0, 2304, 0x20 + n, 10**9, 106875000, 0, 1, 0,
                               180, 9, 15, 1, 3 * n)) for n in (0, 1))
    orbit = (0,) * 6 + (0, 1, 0.01, 5153, 1, 0, 1, 1, 0) + (0,) * 3 + (1200, 2304, 7, 7)
    for kind, sat, code, form in ((15, 1, 0, "f6f9d3fIHBH"), (18, 193, 31, "f6f9d3fIHBH"),
                                  (14, 1, 12, "2f6f9dd2fIHBH"), (17, 1, 14, "2f6f9d2dfIHHHx")):
        delays = (0, 0) if form[0] == "2" else (0,)
        yield b"\2" + message(kind, struct.pack("<BBIHfIBB" + form, sat, code, 1200, 2304, 2, 14400,
                                                1, 0, *delays, *orbit)) + clock
    yield b"\2" + message(16, struct.pack("<BBIHfIBB3f6d3fBB", 1, 3, 918, 2304, 4, 2400, 1, 0, 0, 0,
                                          0, 2.5e7, *[0] * 8, 9, 0)) + clock


def base() -> Seeds:
    def message(circumstances: int, kind: int, rest: bytes) -> bytes:
        return bytes([circumstances, 2 + len(rest)]) + struct.pack(">H", kind << 4) + rest

    ecef = (35740000000 << 80 | -1990000000 % 2**38 << 40 | 52610000000).to_bytes(16, "big")
    for settings, kind in enumerate((1004, 1012, 1074, 1087, 1097, 1127)):
        yield bytes([settings]) + b"".join(
            message(station | 3, kind, struct.pack(">BI", 1, 4000 * second) + b"\1" * 20)
            + message(station, 1005, b"\1" + ecef) + message(station, 1033, bytes(9))
            for second in range(3) for station in (0, 8))


def main() -> None:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    for target in (stream, tables, gpsd, control, config, ntrip, caster, corrections, unpack, raw,
                   base):
        directory = Path(sys.argv[2], target.__name__)
        directory.mkdir(parents=True)
        for number, seed in enumerate(target()):
            (directory / f"{number:04}").write_bytes(seed)


if __name__ == "__main__":
    main()

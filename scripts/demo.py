"""Runs a simulated SiRF receiver, a private MQTT broker and the gateway, and shows the same fixes
arriving in four formats."""

import argparse
import contextlib
import dataclasses
import http.client
import json
import os
import queue
import shutil
import signal
import socket
import struct
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import IO, Callable, Iterator

HOST = "127.0.0.1"
COLUMNS = ("NMEA", "gpsd JSON", "SBP", "MQTT")
MSG_UTC_TIME, MSG_POS_LLH = 0x0103, 0x020A


class Failure(Exception):
    """Ends the demo, with a message for the user."""


@dataclasses.dataclass
class Fix:
    clock: str  # hh:mm:ss
    latitude: float
    longitude: float
    message: str  # as it arrived

    def place(self) -> str:
        """Rounded first to the receiver's own resolution, so that equal fixes print alike."""
        return f"{round(self.latitude, 7):.5f},{round(self.longitude, 7):.5f}"


Reader = Callable[[IO[bytes]], Iterator[Fix]]


def nmea_degrees(value: str, side: str) -> float:
    degrees, minutes = divmod(float(value), 100)
    return (degrees + minutes / 60) * (-1 if side in "SW" else 1)


def read_nmea(stream: IO[bytes]) -> Iterator[Fix]:
    for line in stream:
        sentence = line.decode().strip()
        fields = sentence.split(",")
        if fields[0].endswith("GGA") and fields[2]:
            clock = ":".join(fields[1][at:at + 2] for at in (0, 2, 4))
            yield Fix(clock, nmea_degrees(*fields[2:4]), nmea_degrees(*fields[4:6]), sentence)


def read_json(stream: IO[bytes]) -> Iterator[Fix]:
    for line in stream:
        report = json.loads(line)
        if report["class"] == "TPV" and "lat" in report:
            yield Fix(report["time"][11:19], report["lat"], report["lon"], line.decode().strip())


def read_sbp(stream: IO[bytes]) -> Iterator[Fix]:
    clock = ""
    while len(head := stream.read(6)) == 6:
        kind, length = struct.unpack("<xH2xB", head)
        rest = stream.read(length + 2)
        if kind == MSG_UTC_TIME:
            clock = "{:02}:{:02}:{:02}".format(*struct.unpack_from("<9x3B", rest))
        elif kind == MSG_POS_LLH and rest[length - 1] & 7:
            latitude, longitude = struct.unpack_from("<4x2d", rest)
            yield Fix(clock, latitude, longitude, (head + rest).hex(" "))


def free_ports(*names: str) -> dict[str, int]:
    with contextlib.ExitStack() as held:
        ports = {name: held.enter_context(socket.create_server((HOST, 0))).getsockname()[1]
                 for name in names}
    return ports


def find_program(name: str) -> str:
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin:/usr/local/sbin")
    if not path:
        raise Failure(f"{name} is missing; 'make demo' installs and builds what it needs")
    return path


def stop(process: "subprocess.Popen[bytes]") -> None:
    process.terminate()
    try:
        process.wait(5)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Demo:
    """Whatever it starts is ended by `cleanup`."""

    def __init__(self, cleanup: contextlib.ExitStack, patience_s: float) -> None:
        self.cleanup = cleanup
        self.patience_s = patience_s
        self.folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="navgate-")))
        self.ports = free_ports("gpsd", "nmea", "sbp", "mqtt", "http")
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self.arrivals: queue.Queue[tuple[str, Fix]] = queue.Queue()

    def start(self, name: str, *command: object) -> IO[bytes]:
        """In a session of its own, so that Ctrl-C reaches only us. Returns its stdout."""
        with open(self.folder / f"{name}.log", "wb") as log:
            process = subprocess.Popen([find_program(str(command[0])), *map(str, command[1:])],
                                       stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                       stderr=log, start_new_session=True)
        self.cleanup.callback(stop, process)
        self.processes[name] = process
        assert process.stdout
        return process.stdout

    def failure(self, message: str, name: str) -> Failure:
        log = (self.folder / f"{name}.log").read_text(errors="replace").rstrip()
        return Failure(f"{message}. The {name}'s log:\n{log or '(empty)'}")

    def check_processes(self) -> None:
        for name, process in self.processes.items():
            if process.poll() is not None:
                raise self.failure(f"the {name} ended with status {process.returncode}", name)

    def connect(self, port_name: str, server: str) -> socket.socket:
        deadline = time.monotonic() + self.patience_s
        while time.monotonic() < deadline:
            self.check_processes()
            with contextlib.suppress(ConnectionRefusedError):
                return socket.create_connection((HOST, self.ports[port_name]))
            time.sleep(0.05)
        raise self.failure(f"the {server} does not listen on its {port_name} port", server)

    def follow(self, column: str, stream: IO[bytes], read: Reader) -> None:
        def pass_on() -> None:
            with contextlib.suppress(ConnectionError):
                for fix in read(stream):
                    self.arrivals.put((column, fix))
        threading.Thread(target=pass_on, daemon=True).start()

    def start_broker(self) -> None:
        settings = self.folder / "mosquitto.conf"
        settings.write_text(f"listener {self.ports['mqtt']} {HOST}\nallow_anonymous true\n")
        self.start("broker", "mosquitto", "-c", settings)
        self.connect("mqtt", "broker").close()
        self.follow("MQTT", self.start("subscriber", "mosquitto_sub", "-h", HOST, "-p",
                                       self.ports["mqtt"], "-t", "navgate/+/+/fix"), read_json)

    def start_gateway(self, navgate: str) -> None:
        ports, pty = self.ports, self.folder / "gps"
        self.start("simulator", navgate, "sim", "--protocol", "sirf", "--pty", pty)
        self.start("gateway", navgate, "run", f"sim={pty}", "--name", "demo",
                   "--gpsd", ports["gpsd"], "--nmea", ports["nmea"], "--sbp", ports["sbp"],
                   "--mqtt", f"mqtt://{HOST}:{ports['mqtt']}", "--http", ports["http"],
                   "--control", self.folder / "control")
        watcher = self.connect("gpsd", "gateway")
        watcher.sendall(b'?WATCH={"enable":true,"json":true};\n')
        self.follow("gpsd JSON", watcher.makefile("rb"), read_json)
        self.follow("NMEA", self.connect("nmea", "gateway").makefile("rb"), read_nmea)
        self.follow("SBP", self.connect("sbp", "gateway").makefile("rb"), read_sbp)

    def check_page(self) -> None:
        with contextlib.closing(http.client.HTTPConnection(HOST, self.ports["http"])) as page:
            page.sock = self.connect("http", "gateway")
            page.sock.settimeout(self.patience_s)
            with contextlib.suppress(OSError, http.client.HTTPException):
                page.request("GET", "/")
                if page.getresponse().status == 200:
                    return
        raise self.failure("the live page does not answer", "gateway")

    def epochs(self) -> Iterator[dict[str, Fix]]:
        """Each epoch, once all four outputs have given it."""
        waiting: dict[str, dict[str, Fix]] = {}
        while True:
            deadline, silent = time.monotonic() + self.patience_s, list(COLUMNS)
            whole = None
            while not whole:
                self.check_processes()
                if time.monotonic() > deadline:
                    what = f"no fix came as {' or '.join(silent)}" if silent else \
                        "no fix came on all four outputs"
                    raise self.failure(f"{what} within {self.patience_s:g} s", "gateway")
                with contextlib.suppress(queue.Empty):
                    column, fix = self.arrivals.get(timeout=0.2)
                    silent = [name for name in silent if name != column]
                    waiting.setdefault(fix.clock, {})[column] = fix
                    if len(waiting[fix.clock]) == len(COLUMNS):
                        whole = waiting.pop(fix.clock)
            yield whole


def introduce(demo: Demo, navgate: str, live: bool) -> None:
    ports = demo.ports
    print("A simulated SiRF receiver drives round Edinburgh, and navgate serves its fixes:\n")
    print(f"  live page  http://{HOST}:{ports['http']}/")
    print(f"  NMEA       nc {HOST} {ports['nmea']}")
    print(f"  gpsd JSON  cgps {HOST}:{ports['gpsd']}")
    print(f"  SBP        {navgate} decode tcp://{HOST}:{ports['sbp']}")
    print(f"  MQTT       mosquitto_sub -h {HOST} -p {ports['mqtt']} -v -t 'navgate/#'")
    print(f"  control    {navgate} ctl --control {demo.folder / 'control'} status")
    if live:
        print("\nCtrl-C ends it.")


def show_messages(epoch: dict[str, Fix]) -> None:
    room = shutil.get_terminal_size().columns - 14
    print("\nOne fix, as each output has it:\n")
    for column in COLUMNS:
        message = epoch[column].message
        print(f"  {column:11}{message if len(message) <= room else message[:room - 3] + '...'}")


def show_row(first: str, cells: list[str]) -> None:
    print(" ".join([f"{first:8}", *(f"{cell:17}" for cell in cells)]).rstrip(), flush=True)


def play(demo: Demo, options: argparse.Namespace) -> None:
    demo.start_broker()
    demo.start_gateway(options.navgate)
    demo.check_page()
    introduce(demo, options.navgate, options.live)
    for number, epoch in enumerate(demo.epochs(), 1):
        if number == 1:
            show_messages(epoch)
            print("\nLatitude and longitude, read back from each:\n")
            show_row("UTC", list(COLUMNS))
        places = [epoch[column].place() for column in COLUMNS]
        show_row(epoch["NMEA"].clock, places)
        if not options.live and len(set(places)) > 1:
            raise demo.failure("the outputs disagree", "gateway")
        if not options.live and number == options.fixes:
            print(f"\nAll four agreed on {number} fixes. 'make demo-live' keeps running.")
            return


def interrupt(number: int, frame: object) -> None:
    """Only once, so that an impatient second Ctrl-C cannot cut the cleaning up short."""
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, signal.SIG_IGN)
    raise KeyboardInterrupt


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("navgate", help="the path of the program")
    parser.add_argument("--live", action="store_true", help="keep running until Ctrl-C")
    parser.add_argument("--fixes", type=int, default=10, help="how many to show (default 10)")
    parser.add_argument("--patience", type=float, default=20, metavar="SECONDS",
                        help="how long an output may stay empty (default 20)")
    options = parser.parse_args()
    if options.fixes < 1:
        parser.error("--fixes takes a number from 1 on")
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, interrupt)
    try:
        with contextlib.ExitStack() as cleanup:
            play(Demo(cleanup, options.patience), options)
    except Failure as failure:
        print(f"demo: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        pass
    except BrokenPipeError:  # as under `| head`; Python must not try to flush again
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


if __name__ == "__main__":
    sys.exit(main())

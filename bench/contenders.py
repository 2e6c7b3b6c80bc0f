"""Starts navgate, gpsd and socat on ptys and loopback ports of our own, and ends them."""

import contextlib
import functools
import os
import socket
import subprocess
import sys
import tempfile
import time
import tty
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

NAMES = ("navgate", "gpsd", "socat")
PATIENCE_S = 20
NOBODY = 65534
CORES = os.sched_getaffinity(0)


class Failure(Exception):
    """A contender did not do the work, so there is nothing to measure."""


@dataclass
class Programs:
    navgate: Path
    gpsd: Path
    stopwatch: Path


@dataclass
class Server:
    name: str
    process: "subprocess.Popen[bytes]"
    port: int
    log: Path

    @property
    def pid(self) -> int:
        return self.process.pid


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@functools.cache
def private_ipc() -> list[str]:
    """A prefix under which gpsd's shared memory is seen by no time daemon, and ends with it."""
    prefix = ["unshare", "--ipc"] + ([] if os.geteuid() == 0 else ["--map-current-user"])
    if subprocess.run([*prefix, "true"], capture_output=True, check=False).returncode == 0:
        return prefix
    print("bench: 'unshare --ipc' is not allowed here, so gpsd will leave shared memory behind; "
          "'ipcs -m' lists it", file=sys.stderr)
    return []


class Stage(contextlib.ExitStack):
    """Owns the processes, ptys, sockets and files of one measurement."""

    def __init__(self, programs: Programs) -> None:
        super().__init__()
        self.programs = programs
        self.directory = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="bench-")))

    def pty(self) -> tuple[int, str]:
        """The receiver's end, and the path of the other."""
        master, slave = os.openpty()
        self.callback(os.close, master)
        self.callback(os.close, slave)
        tty.setraw(slave)
        return master, os.ttyname(slave)

    def listener(self) -> tuple[socket.socket, str]:
        """A TCP receiver, and its name as a source."""
        listener = self.enter_context(socket.create_server(("127.0.0.1", 0)))
        listener.settimeout(PATIENCE_S)
        return listener, f"tcp://127.0.0.1:{listener.getsockname()[1]}"

    def accept(self, listener: socket.socket) -> socket.socket:
        peer = self.enter_context(listener.accept()[0])
        peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return peer

    def start(self, name: str, port: int, command: Sequence[str], cwd: Path = Path()) -> Server:
        home = Path(tempfile.mkdtemp(dir=self.directory))
        # Nothing of this machine's is within reach: no control socket, D-Bus or gpsd's own memory.
        environment = {"PATH": os.environ["PATH"] + ":/usr/sbin", "XDG_RUNTIME_DIR": str(home),
                       "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={home}/none", "GPSD_SHM_KEY": "0"}
        with (home / "log").open("wb") as log:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                                       env=environment, cwd=cwd)
        self.callback(process.wait)
        self.callback(process.kill)
        return Server(name, process, port, home / "log")

    def navgate(self, *arguments: str) -> Server:
        port = free_port()
        command = [str(self.programs.navgate), "run", *arguments, "--gpsd", str(port)]
        return self.start("navgate", port, command)

    def gpsd(self, device: str) -> Server:
        port, prefix = free_port(), private_ipc()
        if os.geteuid() == 0:  # as root it would attach the segments that NTP daemons trust
            os.chown(device, NOBODY, NOBODY)
            prefix = [*prefix, "setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}",
                      "--clear-groups"]
        # From its own directory, whose path may be closed to that user.
        command = [*prefix, f"./{self.programs.gpsd.name}", "-N", "-n", "-b", "-S", str(port)]
        return self.start("gpsd", port, [*command, device], self.programs.gpsd.parent)

    def socat(self, device: str) -> Server:
        port = free_port()
        return self.start("socat", port, ["socat", "-u", f"OPEN:{device},noctty",
                                          f"TCP4-LISTEN:{port},bind=127.0.0.1,reuseaddr,nodelay"])

    def on_pty(self, name: str) -> tuple[Server, int]:
        """The contender, reading a new pty, and the receiver's end of that."""
        line, device = self.pty()
        starters: dict[str, Callable[[str], Server]] = {
            "navgate": self.navgate, "gpsd": self.gpsd, "socat": self.socat}
        server = starters[name](device)
        self.keep_apart(server)
        return server, line

    def keep_apart(self, server: Server) -> None:
        """Waking another core costs more than an epoch does, so every contender must pay alike."""
        self.callback(os.sched_setaffinity, 0, CORES)
        os.sched_setaffinity(0, {min(CORES)})
        os.sched_setaffinity(server.pid, {max(CORES)})

    def connect(self, server: Server) -> socket.socket:
        deadline = time.monotonic() + PATIENCE_S
        while server.process.poll() is None and time.monotonic() < deadline:
            with contextlib.suppress(ConnectionRefusedError):
                return self.enter_context(
                    socket.create_connection(("127.0.0.1", server.port), PATIENCE_S))
            time.sleep(0.01)
        raise Failure(f"{server.name} is not listening:\n{server.log.read_text()}")

    def try_watching(self, server: Server) -> socket.socket | None:
        """A client that will be sent every fix from now on, unless there is no room for it."""
        client = self.connect(server)
        if server.name == "socat":
            return client
        answers = b""
        with contextlib.suppress(ConnectionError):
            client.sendall(b'?WATCH={"enable":true,"json":true};\n')
            while chunk := client.recv(65536):
                answers += chunk
                if b'"class":"WATCH"' in answers:
                    return client
        return None

    def watch(self, server: Server) -> socket.socket:
        client = self.try_watching(server)
        if not client:
            raise Failure(f"{server.name} refused a client:\n{server.log.read_text()}")
        return client

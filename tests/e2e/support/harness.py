"""Processes, ports, ptys and clients for the end-to-end tests. Every wait is for a condition."""

import contextlib
import json
import os
import pathlib
import random
import re
import select
import signal
import socket
import subprocess
import termios
import threading
import time
import tty

ROOT = pathlib.Path(__file__).resolve().parents[3]
NAVGATE = os.environ.get("NAVGATE", str(ROOT / "build" / "navgate"))
CAPTURES = ROOT.parent / "shared" / "captures"
PATIENCE = 30  # seconds; reached only when a test fails
FREE_PORTS = range(20000, 32000)  # above the usual ports, and below the ephemeral ones

_port_claims = []


def wait_for(condition, what, patience=PATIENCE):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return value


def free_port():
    """A port that no test running beside this one will be given."""
    while True:
        port = random.SystemRandom().choice(FREE_PORTS)
        claim = socket.socket(socket.AF_UNIX)
        try:
            claim.bind(f"\0navgate-test-port-{port}")
            with socket.socket() as probe:
                probe.bind(("127.0.0.1", port))
        except OSError:
            claim.close()
            continue
        _port_claims.append(claim)
        return port


def run(*arguments, stdin=None, **options):
    """Runs navgate to its end. Output is bytes."""
    return subprocess.run([NAVGATE, *map(str, arguments)], input=stdin or b"",
                          capture_output=True, timeout=PATIENCE, check=False, **options)


class Gatherer(threading.Thread):
    """Keeps a pipe empty, until it ends."""

    def __init__(self, pipe):
        super().__init__(daemon=True)
        self.pipe, self.data, self.lock = pipe, bytearray(), threading.Lock()
        os.set_blocking(pipe.fileno(), False)
        self.start()

    def run(self):
        watch = select.poll()
        watch.register(self.pipe, select.POLLIN)
        while self._take() != b"":
            watch.poll()
        with self.lock:
            self.pipe.close()

    def _take(self):
        with self.lock, contextlib.suppress(BlockingIOError):
            chunk = b"" if self.pipe.closed else os.read(self.pipe.fileno(), 1 << 20)
            self.data += chunk
            return chunk

    def so_far(self):
        """All that has been written, even if the thread has not had its turn."""
        self._take()
        return self.data


class Process:
    """A child whose stdout and stderr are gathered as they come."""

    def __init__(self, *command, **options):
        self.popen = subprocess.Popen([str(word) for word in command], stdin=subprocess.DEVNULL,
                                      stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)
        self.pid = self.popen.pid
        self._out, self._err = Gatherer(self.popen.stdout), Gatherer(self.popen.stderr)

    @property
    def stdout(self):
        return self._out.so_far()

    @property
    def log(self):
        return self._err.so_far().decode(errors="replace")

    @property
    def lines(self):
        """The whole lines of stdout so far."""
        return [line.rstrip("\r") for line in self.stdout.decode(errors="replace").split("\n")[:-1]]

    def wait_log(self, pattern, count=1):
        def logged():
            ended = self.popen.poll() is not None and not self._err.is_alive()
            found = len(re.findall(pattern, self.log)) >= count
            assert found or not ended, f"ended without logging {pattern!r}:\n{self.log}"
            return found
        wait_for(logged, f"{pattern!r} in the log")

    def wait(self, patience=PATIENCE):
        status = self.popen.wait(patience)
        for gatherer in (self._out, self._err):
            gatherer.join(PATIENCE)
        return status

    def stop(self, how=signal.SIGTERM, patience=PATIENCE):
        self.popen.send_signal(how)
        try:
            return self.wait(patience)
        finally:
            self.popen.kill()

    def cpu_seconds(self):
        fields = pathlib.Path(f"/proc/{self.pid}/stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


class Gateway(Process):
    """`navgate run`, once it is ready. `ports` has the port of each output asked for by name."""

    def __init__(self, *arguments, outputs=(), prefix=(), has_own_network=False, **options):
        self.has_own_network = has_own_network
        self.ports = {name: free_port() for name in outputs}
        flags = [word for name, port in self.ports.items() for word in (f"--{name}", port)]
        super().__init__(*prefix, NAVGATE, "run", *arguments, *flags, **options)
        self.wait_log(" is ready")

    @property
    def usual_ports(self):
        """Those that it has taken although another test, or this machine's gpsd, may want them."""
        ports = re.findall(r"(?:listening on|page is at) \S*:(\d+)", self.log)
        return [] if self.has_own_network else [n for n in map(int, ports) if n < FREE_PORTS.start]

    def reload(self):
        """True if the new configuration was taken."""
        pattern = r"navgate: (not )?reloaded"
        before = len(re.findall(pattern, self.log))
        self.popen.send_signal(signal.SIGHUP)
        self.wait_log(pattern, before + 1)
        return not re.findall(pattern, self.log)[-1]


class Pty:
    """The receiver's end of a serial line. The gateway opens `path`."""

    def __init__(self, path):
        self.path = pathlib.Path(path)
        self.master = None
        self.plug()

    def plug(self):
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.path.symlink_to(os.ttyname(self.slave))

    def unplug(self):
        if self.master is not None:
            self.path.unlink()
            os.close(self.master)
            os.close(self.slave)
        self.master = None

    def write(self, data):
        while data:
            data = data[os.write(self.master, data):]

    def read(self):
        """What the gateway has written so far."""
        return os.read(self.master, 65536) if select.select([self.master], [], [], 0)[0] else b""

    @property
    def baud(self):
        code = termios.tcgetattr(self.master)[4]
        return next(int(name[1:]) for name in dir(termios)
                    if re.fullmatch(r"B\d+", name) and getattr(termios, name) == code)


class Client:
    """A TCP client."""

    def __init__(self, port, host="127.0.0.1"):
        self.socket = socket.create_connection((host, port), PATIENCE)
        self.file = self.socket.makefile("rb")

    def send(self, data):
        self.socket.sendall(data.encode() if isinstance(data, str) else data)

    def line(self):
        line = self.file.readline()
        assert line.endswith(b"\r\n"), f"the connection ended, or a line lacks CR LF: {line!r}"
        return line[:-2].decode()

    def until(self, read, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition(item := read()):
            assert time.monotonic() < deadline, f"gave up; the last was {item!r}"
        return item

    def sentence(self, kind, condition=lambda fields: True):
        """The fields of the next NMEA sentence of this kind that meets the condition."""
        return self.until(lambda: self.line().split("*")[0].split(","),
                          lambda fields: fields[0][3:] == kind and condition(fields))

    def report(self, kind=None, condition=lambda report: True):
        """The next gpsd report of this class that meets the condition."""
        return self.until(lambda: json.loads(self.line()),
                          lambda report: kind in (None, report["class"]) and condition(report))

    def fix(self):
        return self.report("TPV", lambda tpv: tpv["mode"] >= 2)

    def watch(self, **policy):
        self.send(f"?WATCH={json.dumps({'enable': True, 'json': True} | policy)};\n")
        self.report("WATCH")
        return self

    def close(self):
        self.file.close()
        self.socket.close()

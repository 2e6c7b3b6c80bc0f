"""Fixtures. Each is a function that makes things, and ends them when the test is over."""

import contextlib
import getpass
import os
import pathlib
import shutil
import subprocess

import pytest

import harness


@pytest.fixture(autouse=True)
def private_environment(monkeypatch, tmp_path):
    """Keeps a gateway under test away from this machine's own sockets and state."""
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    for name in ("RUNTIME_DIRECTORY", "STATE_DIRECTORY", "NOTIFY_SOCKET", "JOURNAL_STREAM"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def spawn():
    """spawn(command...) starts any program. The test is skipped if that is not installed."""
    started = []

    def start(*command, **options):
        program = shutil.which(command[0]) or shutil.which(command[0], path="/usr/sbin")
        if not program:
            pytest.skip(f"{command[0]} is not installed")
        started.append(harness.Process(program, *command[1:], **options))
        return started[-1]
    yield start
    for process in reversed(started):
        with contextlib.suppress(subprocess.TimeoutExpired):  # mosquitto_sub can hang at SIGTERM
            process.stop(patience=3)


@pytest.fixture
def gateway():
    """gateway(arguments..., outputs=["gpsd"]). One still running at the end must stop cleanly."""
    started = []

    def start(*arguments, **options):
        started.append(harness.Gateway(*arguments, **options))
        return started[-1]
    yield start
    outcomes = [(process.stop(), process.log) for process in started
                if process.popen.returncode is None]
    for status, log in outcomes:
        print(log)
        assert status == 0, log
    assert not [port for process in started for port in process.usual_ports], "use free_port()"


@pytest.fixture
def configured(gateway, tmp_path):
    """configured(text, options...) starts a gateway from a file with that text."""
    def start(text, **options):
        (tmp_path / "navgate.conf").write_text(text)
        return gateway("--config", tmp_path / "navgate.conf", **options)
    return start


@pytest.fixture
def pty(tmp_path):
    """pty(name) is a serial line whose receiver the test plays."""
    made = []

    def make(name="gps"):
        made.append(harness.Pty(tmp_path / name))
        return made[-1]
    yield make
    for line in made:
        line.unplug()


@pytest.fixture
def sim(spawn, tmp_path):
    """sim(protocol, options...) is a simulated receiver on the pty at its `path`."""
    def start(protocol, *options, name="sim"):
        path = tmp_path / name
        process = spawn(harness.NAVGATE, "sim", "--protocol", protocol, "--pty", path, *options)
        process.path = path
        harness.wait_for(path.exists, "the simulator's pty")
        return process
    return start


@pytest.fixture
def connect():
    """connect(port) is a TCP client."""
    made = []

    def make(port, **options):
        made.append(harness.Client(port, **options))
        return made[-1]
    yield make
    for client in made:
        client.close()


@pytest.fixture
def capture():
    """capture("osp/sirfstarv.log") is that recording's path, or skips the test."""
    def find(name):
        if not (harness.CAPTURES / name).exists():
            pytest.skip("the recordings of real receivers are not here")
        return harness.CAPTURES / name
    return find


@pytest.fixture
def cgps(tmp_path):
    """cgps(server) gives a function that reads its screen."""
    if not (shutil.which("tmux") and shutil.which("cgps")):
        pytest.skip("tmux or cgps is not installed")
    tmux = ["tmux", "-S", tmp_path / "tmux"]

    def start(server):
        subprocess.run([*tmux, "new-session", "-d", "-x", "130", "-y", "60",
                        f"cgps -s -u m {server}"], check=True)
        return lambda: subprocess.run([*tmux, "capture-pane", "-p"], capture_output=True,
                                      text=True, check=True).stdout
    yield start
    subprocess.run([*tmux, "kill-server"], check=False)


@pytest.fixture
def chronyd(spawn, tmp_path):
    """chronyd(lines of its configuration) runs with -x, so it never sets the clock."""
    apparmor = pathlib.Path("/sys/module/apparmor/parameters/enabled")
    if (apparmor.exists() and apparmor.read_text().startswith("Y")
            and os.path.exists("/etc/apparmor.d/usr.sbin.chronyd")):
        pytest.skip("AppArmor keeps chronyd out of temporary directories")

    def start(lines):
        (tmp_path / "chrony.conf").write_text(
            f"{lines}cmdport 0\nbindcmdaddress {tmp_path}/cmd\npidfile {tmp_path}/pid\n"
            f"logdir {tmp_path}\nlog refclocks\n")
        return spawn("chronyd", "-x", "-d", "-U", "-u", getpass.getuser(),
                     "-f", tmp_path / "chrony.conf")
    return start

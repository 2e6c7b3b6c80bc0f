"""A real mosquitto, a link to it that can fail, and a gateway whose receiver the test plays."""

import collections
import contextlib
import getpass
import json
import pathlib
import select
import socket
import sqlite3
import subprocess
import threading

import web
import wire
from harness import free_port, wait_for

Message = collections.namedtuple("Message", "retained qos topic payload")


class Broker:
    """`port` is open to all. `guarded_port` has the options given, if any."""

    def __init__(self, spawn, folder, guarded="", options=""):
        self.spawn, self.process = spawn, None
        self.port, self.guarded_port = free_port(), free_port()
        self.config = folder / f"mosquitto-{self.port}.conf"
        self.config.write_text(
            f"per_listener_settings true\nuser {getpass.getuser()}\nmax_queued_messages 9999\n"
            f"persistence true\npersistence_location {folder}/\npersistence_file {self.port}.db\n"
            f"{options}\nlistener {self.port} 127.0.0.1\nallow_anonymous true\n"
            + (f"listener {self.guarded_port} 127.0.0.1\n{guarded}\n" if guarded else ""))
        self.start()
        self.publish("ready", "yes", "-r")

    def start(self):
        self.process = self.spawn("mosquitto", "-c", self.config)
        self.process.wait_log(" running")

    def stop(self):
        """Its subscribers' sessions are saved, so they miss nothing that it acknowledges."""
        self.process.stop()

    def publish(self, topic, payload, *options):
        assert self.spawn("mosquitto_pub", "-h", "127.0.0.1", "-p", self.port, "-q", 1, "-t", topic,
                          "-m", payload, *options).wait() == 0

    def subscribe(self):
        return Subscriber(self)

    def retained(self):
        """What a newcomer is told, by topic."""
        subscriber = self.subscribe()
        self.publish("ready", "and nothing more is retained")
        subscriber.wait("ready", count=2)
        subscriber.process.stop()
        return {each.topic: each.payload for each in subscriber.messages if each.retained}


class Subscriber:
    """Hears every topic."""

    def __init__(self, broker):
        self.process = broker.spawn("mosquitto_sub", "-h", "127.0.0.1", "-p", broker.port, "-c",
                                    "-i", f"test-{free_port()}", "-q", 2, "-t", "#",
                                    "-F", "%r %q %t %p")
        self.wait("ready")

    @property
    def messages(self):
        return [Message(retained == "1", int(qos), topic, payload) for retained, qos, topic, payload
                in (line.split(" ", 3) for line in self.process.lines)]

    def payloads(self, topic):
        return [json.loads(each.payload) if each.payload.startswith("{") else each.payload
                for each in self.messages if each.topic == topic]

    def wait(self, topic, condition=lambda payload: True, count=1):
        """The count-th payload on the topic that meets the condition."""
        return wait_for(lambda: list(filter(condition, self.payloads(topic)))[count - 1:],
                        f"a message on {topic}")[0]

    def track(self, until, topic="navgate/van/gps/fix"):
        """The seconds of the positions, as they arrived, once `until` is among them."""
        self.wait(topic, lambda tpv: tpv["mode"] >= 2 and wire.second_of(tpv) == until)
        return [wire.second_of(tpv) for tpv in self.payloads(topic) if tpv["mode"] >= 2]


def without_repeats(track):
    """Delivery is at least once. Only a message's first arrival has to be in order."""
    return list(dict.fromkeys(track))


def spooled(path):
    """The topics and payloads in a spool that no gateway has open."""
    with contextlib.closing(sqlite3.connect(f"file:{path}?immutable=1", uri=True)) as file:
        return [(topic, payload.decode()) for topic, payload in
                file.execute("SELECT topic, payload FROM messages ORDER BY id")]


class Link:
    """A TCP relay. While it is silent, it keeps connections open and swallows their bytes.
    While somebody holds `stall`, bytes wait."""

    def __init__(self, target_port):
        self.target_port, self.port = target_port, free_port()
        self.listener = socket.create_server(("127.0.0.1", self.port))
        self.peers, self.dead = {}, set()
        self.silent, self.running = False, True
        self.stall = threading.Lock()
        self.thread = threading.Thread(target=self._run, daemon=True)
        self.thread.start()

    def fall_silent(self):
        self.silent = True
        self.dead |= set(list(self.peers))

    def recover(self):
        """For new connections. The old ones stay silent, as after a change of address."""
        self.silent = False

    def _accept(self):
        near = self.listener.accept()[0]
        far = socket.create_connection(("127.0.0.1", self.target_port))
        if self.silent:
            self.dead |= {near, far}
        self.peers |= {near: far, far: near}

    def _relay(self, source):
        data = b""
        with contextlib.suppress(OSError):
            data = source.recv(65536)
            if source not in self.dead:
                self.peers[source].sendall(data)
        if not data:
            peer = self.peers.pop(source)
            if source not in self.dead:
                with contextlib.suppress(OSError):
                    peer.shutdown(socket.SHUT_RDWR)
            source.close()

    def _run(self):
        while self.running:
            for ready in select.select([self.listener, *self.peers], [], [], 0.05)[0]:
                if ready is self.listener:
                    self._accept()
                else:
                    with self.stall:
                        self._relay(ready)

    def close(self):
        self.running = False
        self.thread.join()
        for each in (self.listener, *self.peers):
            each.close()


class Van:
    """The gateway `van` with the receiver `gps`. Keyword arguments are keys of [mqtt]."""

    def __init__(self, gateway, line, folder, port, state=True, **keys):
        self.start_gateway, self.line, self.next_second = gateway, line, 0
        self.config, self.state = folder / "van.conf", folder / "state"
        self.spool = self.state / "mqtt.spool"
        self.arguments = ["--config", self.config, "--name", "van"]
        self.arguments += ["--state-dir", self.state] if state else []
        self.keys = {"url": f"mqtt://127.0.0.1:{port}"}
        self.sections = f"[receiver gps]\nsource = {line.path}\n"
        self.configure(**keys)

    def configure(self, **keys):
        self.keys |= keys
        self.config.write_text(self.sections + "[mqtt]\n"
                               + "".join(f"{key} = {value}\n" for key, value in self.keys.items()))

    def start(self, **options):
        self.process = self.start_gateway(*self.arguments, outputs=["http", "gpsd"], **options)
        wait_for(lambda: self.whole_status()["receivers"][0]["state"] != "absent", "the receiver")
        return self

    def whole_status(self):
        return web.status(self.process)

    def status(self):
        return next(each for each in self.whole_status()["outputs"] if each["name"] == "mqtt")

    def wait_status(self, condition):
        return wait_for(lambda: condition(status := self.status()) and status, "the MQTT status")

    def wait_delivered(self):
        return self.wait_status(lambda status: status["connected"] and not status["spool_depth"])

    def drive(self, count, **options):
        """Sends the next epochs, waits until the gateway has them, and returns the last second."""
        for _ in range(count):
            self.line.write(wire.nmea_epoch(self.next_second, **options))
            self.next_second += 1
        last = self.next_second - 1

        def arrived():
            receiver = self.whole_status()["receivers"][0]
            return "time" in receiver["fix"] and wire.second_of(receiver["fix"]) == last
        wait_for(arrived, "the gateway to read the epochs")
        return last

    def wait_spooled(self, second):
        """Until that fix is in the spool's files, which SQLite keeps locked."""
        stamp = f"T{12 + second // 3600}:{second // 60 % 60:02}:{second % 60:02}.000Z".encode()
        wait_for(lambda: any(b"2024-03-05" + stamp in path.read_bytes() for path in
                             (self.spool, self.spool.with_suffix(".spool-wal")) if path.exists()),
                 "the fix in the spool")
        wait_for(self._is_asleep, "the end of that transaction")

    def stop_with_nothing_left(self):
        """No file stays, but for a spool with the farewell if the broker was slow to take that."""
        assert self.process.stop() == 0
        if left := list(self.state.glob("*")):
            assert left == [self.spool]
            [(topic, payload)] = spooled(self.spool)
            assert (topic, json.loads(payload)["state"]) == ("navgate/van/gps/status", "stopped")

    def _is_asleep(self):
        with contextlib.suppress(OSError):  # a dialling thread may end meanwhile
            return all(") S " in path.read_text() for path in
                       pathlib.Path(f"/proc/{self.process.pid}/task").glob("*/stat"))
        return False


def make_certificate(folder, name, issuer=None, host=None):
    """NAME.crt and NAME.key: a CA's own, or one that `issuer` signed."""
    signed = ["-CA", f"{issuer}.crt", "-CAkey", f"{issuer}.key",
              "-addext", "basicConstraints=CA:FALSE"] if issuer else []
    named = ["-addext", f"subjectAltName={host}"] if host else []
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-subj", f"/CN={name}", "-days", "2",
                    "-keyout", f"{name}.key", "-out", f"{name}.crt", *signed, *named],
                   cwd=folder, check=True, capture_output=True)

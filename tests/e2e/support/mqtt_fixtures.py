"""The fixtures of the MQTT tests, which name this module in `pytest_plugins`."""

import pytest

import mqtt_rig
from harness import free_port
from strict_broker import StrictBroker


@pytest.fixture
def mosquitto(spawn, tmp_path):
    """mosquitto(guarded=listener options, options=global ones) is a running broker."""
    return lambda **options: mqtt_rig.Broker(spawn, tmp_path, **options)


@pytest.fixture
def outage(mosquitto):
    """A broker that is down, and a subscriber whose session it will remember."""
    broker = mosquitto()
    heard = broker.subscribe()
    broker.stop()
    return broker, heard


@pytest.fixture
def van(pty, gateway, tmp_path):
    """van(port, state=True, keys...) is a gateway that has yet to be started."""
    return lambda port, **keys: mqtt_rig.Van(gateway, pty(), tmp_path, port, **keys)


@pytest.fixture
def link():
    """link(port) leads to that port."""
    made = []

    def make(port):
        made.append(mqtt_rig.Link(port))
        return made[-1]
    yield make
    for each in made:
        each.close()


@pytest.fixture
def strict():
    """strict(options...) is a running StrictBroker."""
    made = []

    def make(**options):
        made.append(StrictBroker(free_port(), **options))
        return made[-1]
    yield make
    for each in made:
        each.close()

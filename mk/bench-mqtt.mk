# The figures of docs/mqtt.md and docs/fleet.md, measured against a private mosquitto.

.PHONY: bench-mqtt
bench-mqtt: $(BUILD)/navgate
	$(PYTHON) bench/mqtt.py $(BUILD)/navgate

# `make deb` leaves a Debian package in build/. It builds from a copy of the sources, because
# dpkg-buildpackage writes into its tree and into that tree's parent.

DEB_WORK := $(BUILD)/deb
DEB_SOURCES := $(filter-out build $(firstword $(subst /, ,$(BUILD))),$(wildcard *))

.PHONY: deb

deb:
	@scripts/install-packages build deb
	rm -rf $(DEB_WORK) $(BUILD)/navgate_*.deb
	mkdir -p $(DEB_WORK)/navgate
	cp -R $(DEB_SOURCES) $(DEB_WORK)/navgate
	@# Without MAKEFLAGS, so that a BUILD or CFLAGS given to this make stays out of the package.
	cd $(DEB_WORK)/navgate && env -u MAKEFLAGS -u BUILD dpkg-buildpackage --build=binary --no-sign
	mv $(DEB_WORK)/navgate_*.deb $(BUILD)
	@echo "Install it with: sudo apt install $$(realpath $(BUILD)/navgate_*.deb)"

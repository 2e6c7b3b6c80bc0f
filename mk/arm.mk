# The unit tests as a 32-bit ARM build with 64-bit time, under qemu-user. See docs/fuzzing.md.

ARM_BUILD := $(BUILD)/arm
ARM_SYSROOT := $(abspath $(ARM_BUILD)/sysroot)
ARM_TRIPLET := arm-linux-gnueabihf
ARM_LIBRARY_PATH := $(ARM_SYSROOT)/lib/$(ARM_TRIPLET):$(ARM_SYSROOT)/usr/lib/$(ARM_TRIPLET)
ARM_EMULATOR := qemu-arm -L $(ARM_SYSROOT)
ARM_MAKE = PKG_CONFIG_SYSROOT_DIR=$(ARM_SYSROOT) EMULATOR='$(ARM_EMULATOR)' \
    PKG_CONFIG_LIBDIR=$(ARM_SYSROOT)/usr/lib/$(ARM_TRIPLET)/pkgconfig:$(ARM_SYSROOT)/usr/share/pkgconfig \
    $(MAKE) --no-print-directory $(JOBS) BUILD=$(ARM_BUILD) AR=$(ARM_TRIPLET)-ar \
    CC='$(ARM_TRIPLET)-gcc --sysroot=$(ARM_SYSROOT)' CFLAGS='$(CFLAGS) -Werror' \
    LDFLAGS='-L$(ARM_SYSROOT)/usr/lib/$(ARM_TRIPLET) -Wl,-rpath-link,$(ARM_LIBRARY_PATH)'

.PHONY: test-arm

test-arm:
	@scripts/install-packages build arm
	@$(MAKE) --silent $(ARM_SYSROOT)/.complete $(ARM_BUILD)/navgate-emulated
	+@$(ARM_MAKE) all unit-tests

$(ARM_SYSROOT)/.complete: scripts/make-arm-sysroot scripts/packages/build
	@rm -rf $(@D)
	@scripts/make-arm-sysroot $(@D)
	@touch $@

# Stands in for build/navgate wherever a path to the program is wanted, whatever a test does to PATH.
$(ARM_BUILD)/navgate-emulated: mk/arm.mk
	@mkdir -p $(@D)
	@printf '#!/bin/sh\nexec %s %s "$$@"\n' "$$(command -v qemu-arm)" \
	    '-L $(ARM_SYSROOT) $(abspath $(ARM_BUILD))/navgate' >$@
	@chmod +x $@

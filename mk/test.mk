# Unit tests (cmocka, one program per tests/unit/**/test_*.c) and end-to-end tests (pytest).

UNIT_SOURCES := $(sort $(shell find tests/unit -name 'test_*.c'))
UNIT_PROGRAMS := $(UNIT_SOURCES:%.c=$(BUILD)/%)
UNIT_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/unit/support/*.c))
SANITIZE := -Og -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
JOBS := -j$(shell nproc)

.PHONY: test unit-tests e2e-tests sanitized-tests

# A second make, because the first one looked for the libraries before they were installed.
test:
	@scripts/install-packages build test
	@$(MAKE) --no-print-directory $(JOBS) all unit-tests
	@$(MAKE) --no-print-directory e2e-tests

$(BUILD)/tests/%.o: SOURCE_FLAGS += -Itests/unit

$(UNIT_PROGRAMS): %: %.o $(UNIT_SUPPORT) $(ARCHIVE)
	@$(LINK) -o $@ $^ $(LDLIBS) -lcmocka

unit-tests: $(UNIT_PROGRAMS)
	@scripts/run-unit-tests $(UNIT_PROGRAMS)

# The tests mostly wait for other processes, so more workers than cores pay off.
# With CI set, pytest would spend minutes on a full diff of two long byte strings.
e2e-tests: $(BUILD)/navgate
	env -u CI NAVGATE=$(abspath $(BUILD)/navgate) \
	    $(PYTHON) -m pytest -q -rsfE --tb=short -n 6 --dist loadgroup tests/e2e $(PYTEST_ARGS)

sanitized-tests:
	@$(MAKE) --no-print-directory $(JOBS) BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' all unit-tests
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' e2e-tests

-include $(UNIT_PROGRAMS:=.d) $(UNIT_SUPPORT:.o=.d)

# Static checks. `make lint` runs them all; `make format` rewrites the C files in place.

C_FILES := $(sort $(shell find src tests bench -name '*.[ch]' 2>/dev/null))
TYPED_PYTHON := $(wildcard scripts/*.py bench/*.py)
TIDY_STAMPS := $(patsubst %.c,$(BUILD)/lint/%.tidy,$(filter %.c,$(C_FILES)))
# How far clang-tidy's analyzer follows each function's paths. This is clang's own default.
ANALYZER_NODES ?= 225000
LINT_FLAGS = $(SOURCE_FLAGS) $(VERSION_DEFINES) -Itests/unit

.PHONY: lint format check-format check-types check-tidy check-python check-layers check-circles \
    check-timers
lint: check-format check-types check-tidy check-python check-layers check-circles check-timers

format:
	clang-format -i $(C_FILES)

check-format:
	@clang-format --dry-run --Werror $(C_FILES)

check-types:
	@$(CC) $(LINT_FLAGS) $(WARNINGS) -Werror -fsyntax-only $(SOURCES)

check-tidy: $(TIDY_STAMPS)

$(BUILD)/lint/%.tidy: %.c .clang-tidy
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LINT_FLAGS) -Xclang -analyzer-config \
	    -Xclang max-nodes=$(ANALYZER_NODES) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@$(CC) $(LINT_FLAGS) -MM -MP -MT $@ -MF $@.d $<
	@touch $@

check-layers:
	@$(PYTHON) scripts/check_layers.py

check-circles: $(OBJECTS)
	@$(PYTHON) scripts/check_circles.py $^

# Only a 32-bit board would show this mistake.
check-timers:
	@! grep -rnw --exclude=loop.c --exclude=system_time.h timeval src/net src/sim src/gateway.c || \
	    { echo "Use timer_start() or system_timeval: see src/net/io/system_time.h." >&2; exit 1; }

check-python:
	$(PYTHON) -m flake8
	$(if $(TYPED_PYTHON),$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy $(TYPED_PYTHON))

-include $(TIDY_STAMPS:=.d)

# libFuzzer targets, one for each tests/fuzz/*.c, under ASan and UBSan. See docs/fuzzing.md.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600
FUZZ_OPTIMIZATION ?= -O1
FUZZ_TARGETS ?= $(sort $(basename $(notdir $(wildcard tests/fuzz/*.c))))
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_PROGRAMS := $(patsubst tests/fuzz/%.c,$(FUZZ_BUILD)/%,$(wildcard tests/fuzz/*.c))
FUZZ_SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
FUZZ_COMPILE = $(FUZZ_CC) $(SOURCE_FLAGS) $(FUZZ_OPTIMIZATION) -gline-tables-only \
    $(FUZZ_SANITIZERS) -MMD -MP

# Only what the targets reach, which keeps the build short.
FUZZED_SOURCES := $(filter src/base/% src/translate/% src/adapters/% src/config/% src/commands/% \
    src/net/outputs/gpsd/% src/net/io/loop.c src/net/receivers/reference.c src/sim/%,$(SOURCES))
FUZZED_OBJECTS := $(FUZZED_SOURCES:%.c=$(FUZZ_BUILD)/%.o)
FUZZ_SUPPORT := $(patsubst %.c,$(FUZZ_BUILD)/%.o,$(wildcard tests/fuzz/support/*.c))

# $(call FUZZ_RUN,TARGET,CORPUS,OPTIONS)
FUZZ_RUN = scripts/run-fuzzer $(FUZZ_BUILD)/$1 $2 $(FUZZ_BUILD)/seeds/$1 $3

.PHONY: fuzz fuzz-quick fuzz-coverage fuzz-programs

fuzz:
	@scripts/install-packages build fuzz
	@$(MAKE) --silent $(JOBS) fuzz-programs
	@$(MAKE) --no-print-directory --keep-going $(FUZZ_TARGETS:%=fuzz-long-%)

fuzz-quick:
	@$(MAKE) --no-print-directory $(JOBS) $(FUZZ_TARGETS:%=fuzz-quick-%)

# The lines of src/ that the corpora of `make fuzz` reach, from a build that counts them.
fuzz-coverage:
	@$(MAKE) --silent $(JOBS) FUZZ_BUILD=$(FUZZ_BUILD)/coverage \
	    FUZZ_SANITIZERS='-fprofile-instr-generate -fcoverage-mapping' \
	    $(FUZZ_TARGETS:%=$(FUZZ_BUILD)/coverage/%)
	@scripts/fuzz-coverage $(FUZZ_BUILD) $(FUZZ_TARGETS)

fuzz-programs: $(FUZZ_TARGETS:%=$(FUZZ_BUILD)/%) $(FUZZ_BUILD)/seeds/.complete

fuzz-long-%: $(FUZZ_BUILD)/% $(FUZZ_BUILD)/seeds/.complete
	@$(call FUZZ_RUN,$*,$(FUZZ_BUILD)/corpus/$*,-max_total_time=$(FUZZ_SECONDS) \
	    -entropic_scale_per_exec_time=1)

# Compared values include addresses, so learning from them would make each run another one.
fuzz-quick-%: $(FUZZ_BUILD)/% $(FUZZ_BUILD)/seeds/.complete
	@rm -rf $(FUZZ_BUILD)/quick/$*
	@$(call FUZZ_RUN,$*,$(FUZZ_BUILD)/quick/$*,-seed=1 -reload=0 -use_cmp=0 -runs=1000)

$(FUZZ_BUILD)/seeds/.complete: scripts/fuzz_seeds.py $(BUILD)/navgate $(wildcard conf/*.conf conf/*/*.conf)
	@rm -rf $(@D)
	@$(PYTHON) scripts/fuzz_seeds.py $(BUILD)/navgate $(@D)
	@touch $@

$(FUZZ_PROGRAMS): $(FUZZ_BUILD)/%: $(FUZZ_BUILD)/tests/fuzz/%.o $(FUZZ_SUPPORT) $(FUZZ_BUILD)/fuzzed.a
	@echo "LD $@"
	@$(FUZZ_CC) $(FUZZ_SANITIZERS) -fsanitize=fuzzer -Wl,--as-needed -o $@ $^ $(LDLIBS)

$(FUZZ_BUILD)/fuzzed.a: $(FUZZED_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

# The fuzzer is guided by the product's coverage alone: not by that of the checks, nor by the depth
# of the stack, which varies with its address.
$(FUZZ_BUILD)/src/%.o: src/%.c | have-libraries
	@mkdir -p $(@D)
	@$(FUZZ_COMPILE) $(VERSION_DEFINES) -fsanitize=fuzzer-no-link \
	    -fno-sanitize-coverage=stack-depth -c -o $@ $<

# Tracing its comparisons would take most of a run, and teach nothing.
$(FUZZ_BUILD)/src/base/suggest.o: FUZZ_SANITIZERS += -fno-sanitize-coverage=trace-cmp

$(FUZZ_BUILD)/tests/%.o: tests/%.c | have-libraries
	@mkdir -p $(@D)
	@$(FUZZ_COMPILE) $(WARNINGS) -c -o $@ $<

-include $(FUZZED_OBJECTS:.o=.d) $(FUZZ_SUPPORT:.o=.d) $(wildcard $(FUZZ_BUILD)/tests/fuzz/*.d)

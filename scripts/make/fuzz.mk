# `make fuzz` runs each reader under libFuzzer, ASan and UBSan for FUZZ_SECONDS; `make fuzz-model` or
# `make fuzz-solution` runs one. It needs clang. What it finds stays in build/fuzz.

FUZZ_SECONDS ?= 900
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_SOURCES := $(sort $(shell find io -name '*.c' ! -name 'ampl*')) $(wildcard linalg/*.c) $(addprefix linalg/system/,arena.c deadline.c machine.c team.c) tests/support/files.c \
	cli/report/comparison.c \
	$(addprefix core/model/,problem.c point.c solution.c)
SEEDS_model := data/examples tests/data
SEEDS_solution := tests/data

.PHONY: fuzz
fuzz: fuzz-model fuzz-solution

fuzz-%: $(FUZZ_BUILD)/%
	@mkdir -p $<-corpus
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=10 -dict=tests/fuzz/words.dict \
		-artifact_prefix=$<- $<-corpus $(SEEDS_$*)

.PRECIOUS: $(FUZZ_BUILD)/%
$(FUZZ_BUILD)/%: tests/fuzz/%.c $(FUZZ_SOURCES) | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@clang $(LANGUAGE) $(LIBRARY_CFLAGS) $(SANITIZERS) -fsanitize=fuzzer -o $@ $^ -lz -lbz2 -llzma -lzstd -lm

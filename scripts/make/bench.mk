# `make bench` runs cqp beside its peers on SETS, after `make data`. The other measurements of
# docs/benchmarks.md are scripts in scripts/bench; `make bench-tools` builds what they need.

SETS ?= data/netlib data/maros
PYTHON ?= $(firstword $(wildcard build/tools/bin/python) python3)

.PHONY: bench bench-tools
bench: $(PROGRAM) | $(filter data,$(MAKECMDGOALS))
	@$(PYTHON) -c 'import clarabel, highspy' || { echo "run 'make deps DEPS=bench' first" >&2; exit 2; }
	@for set in $(SETS); do \
		PYTHON=$(PYTHON) scripts/bench/side-by-side.sh $(PROGRAM) "$$set" $(BUILD)/bench/"$$(basename "$$set")" || exit; \
	done

bench-tools: $(PROGRAM) generator $(BUILD)/cqp-factor-rate $(BUILD)/cqp-critical-path $(BUILD)/cqp-dives $(BUILD)/cqp-witness

$(BUILD)/cqp-factor-rate: $(call objects,scripts/bench/factor_rate.c) $(ARCHIVE) $(LINK_FLAGS)
	@$(link_program)

$(BUILD)/cqp-critical-path: $(call objects,scripts/bench/critical_path.c) $(ARCHIVE) $(LINK_FLAGS)
	@$(link_program)

$(BUILD)/cqp-dives: $(call objects,scripts/bench/dives.c) $(ARCHIVE) $(LINK_FLAGS)
	@$(link_program)

$(BUILD)/cqp-witness: $(call objects,scripts/bench/witness.c) $(ARCHIVE) $(LINK_FLAGS)
	@$(link_program)

# `make generator` builds cqp-generate, which writes models of seeded families. The unit tests use the
# families too.

GENERATOR := $(BUILD)/cqp-generate
GENERATOR_MAIN := scripts/generate/main.c
FAMILY_SOURCES := $(filter-out $(GENERATOR_MAIN),$(sort $(wildcard scripts/generate/*.c)))

.PHONY: generator
generator: $(GENERATOR)
e2e-programs: $(GENERATOR)

$(GENERATOR): $(call objects,$(GENERATOR_MAIN) $(FAMILY_SOURCES)) $(ARCHIVE) $(LINK_FLAGS)
	@$(link_program)

# `make generator` builds cqp-generate, which writes models of the papers' families.

GENERATOR := $(BUILD)/cqp-generate
GENERATOR_MAIN := scripts/generate/main.c
FAMILY_SOURCES := $(filter-out $(GENERATOR_MAIN),$(sort $(wildcard scripts/generate/*.c)))

# The unit tests use the families too. These come last on the link line, so the archive must follow again.
$(BUILD)/unit-tests: $(call objects,$(FAMILY_SOURCES))
$(BUILD)/unit-tests: TEST_LIBRARIES += $(ARCHIVE)

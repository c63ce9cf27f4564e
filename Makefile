# cqp: `make deps demo` builds it and solves an example, `make deps test` tests it.
# Each file in scripts/make/ adds the targets of one topic.

VERSION := 1.1.0
BUILD ?= build

CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
# No contraction: compensated sums and bit-for-bit repeats rely on each operation rounding as written.
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -DCQP_VERSION='"$(VERSION)"' -ffp-contract=off -fno-math-errno

# Tools that `make deps` has fetched from conda-forge.
export PATH := $(PATH):$(CURDIR)/build/tools/bin

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
include scripts/make/libraries.mk

COMPILE = $(CC) $(LANGUAGE) $(LIBRARY_CFLAGS) $(WARNINGS) $(WERROR) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
MAIN_SOURCE := cli/main.c
SOURCES := $(filter-out $(MAIN_SOURCE),$(sort $(shell find cli core io linalg -name '*.c')))
ARCHIVE := $(BUILD)/libcqp.a
PROGRAM := $(BUILD)/cqp

.PHONY: all deps demo clean
all: $(PROGRAM)

deps:
	scripts/install-deps.sh $(DEPS)

demo: $(PROGRAM)
	$(PROGRAM) data/examples/portfolio.qps

clean:
	rm -rf $(BUILD)

$(PROGRAM): $(call objects,$(MAIN_SOURCE)) $(ARCHIVE)
	$(LINK) -o $@ $^ $(LIBRARIES)

$(ARCHIVE): $(call objects,$(SOURCES))
	@rm -f $@
	@$(AR) rcs $@ $^

# With `make -j deps test`, nothing compiles before the packages are there.
$(BUILD)/obj/%.o: %.c | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@echo CC $<
	@$(COMPILE) -MMD -MP -c -o $@ $<

include $(filter-out scripts/make/libraries.mk,$(sort $(wildcard scripts/make/*.mk)))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

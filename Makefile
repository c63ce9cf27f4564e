# cqp: `make deps demo` builds it and solves an example, `make deps test` tests it.
# Each file in scripts/make/ adds the targets of one topic.

VERSION := 1.1.0
BUILD ?= build

CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
# No contraction: compensated sums and bit-for-bit repeats rely on each operation rounding as written.
# No traps: that changes no result, and lets a loop with a comparison become vector code.
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -Iinclude -DCQP_VERSION='"$(VERSION)"' -ffp-contract=off -fno-math-errno -fno-trapping-math
# The dense kernels may fuse multiplications and additions: no compensated sum runs through them.
FUSED_SOURCES := linalg/dense/small.c linalg/ldl/blocks.c linalg/ldl/substitution.c $(wildcard linalg/ldl/tiles/*.c)
# One set of objects serves the program and the shared library.
CODE := -fPIC -fvisibility=hidden

# Tools that `make deps` has fetched from conda-forge.
export PATH := $(PATH):$(CURDIR)/build/tools/bin

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
include scripts/make/libraries.mk

COMPILE = $(CC) $(LANGUAGE) $(CODE) $(LIBRARY_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
MAIN_SOURCE := cli/main.c
SOURCES := $(filter-out $(MAIN_SOURCE),$(sort $(shell find api cli core io linalg -name '*.c')))
ARCHIVE := $(BUILD)/obj/all.a
COMPILE_FLAGS := $(BUILD)/obj/compile-flags
LINK_FLAGS := $(BUILD)/obj/link-flags
PROGRAM := $(BUILD)/cqp

.PHONY: all demo clean FORCE
all: $(PROGRAM)

demo: $(PROGRAM)
	$(PROGRAM) data/examples/portfolio.qps

clean:
	rm -rf $(BUILD)

link_program = $(LINK) -o $@ $(filter %.o %.a,$^) $(LIBRARIES)

$(PROGRAM): $(call objects,$(MAIN_SOURCE)) $(ARCHIVE) $(LINK_FLAGS)
	@echo LINK $@
	@$(link_program)

$(ARCHIVE): $(call objects,$(SOURCES))
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c $(COMPILE_FLAGS)
	@mkdir -p $(@D)
	@echo CC $<
	@$(COMPILE) $(if $(filter $<,$(FUSED_SOURCES)),-ffp-contract=fast) $(OWN_FLAGS) $(WARNINGS) $(WERROR) -MMD -MP -c -o $@ $<

# These files change when the flags do. With `make -j deps test`, nothing compiles before the packages are there.
remember = mkdir -p $(@D) && text='$(subst ','\'',$(1))' && { [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || echo "$$text" >$@; }
$(COMPILE_FLAGS): FORCE | $(filter deps,$(MAKECMDGOALS))
	@$(call remember,$(COMPILE) $(FUSED_SOURCES))
$(LINK_FLAGS): FORCE | $(filter deps,$(MAKECMDGOALS))
	@$(call remember,$(LINK) $(LIBRARIES) $(SHARED_LIBRARIES))

include $(filter-out scripts/make/libraries.mk,$(sort $(wildcard scripts/make/*.mk)))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

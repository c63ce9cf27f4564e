# libcqp, shared and static. Both hold what api/ needs of the rest, and export only the names of cqp.h.

SONAME := libcqp.so.1
SHARED_LIBRARY := $(BUILD)/libcqp.so.$(VERSION)
STATIC_LIBRARY := $(BUILD)/libcqp.a
API_OBJECTS := $(call objects,$(filter api/%,$(SOURCES)))
OBJCOPY ?= objcopy

.PHONY: library
all: library
library: $(SHARED_LIBRARY) $(STATIC_LIBRARY)

$(SHARED_LIBRARY): $(API_OBJECTS) $(ARCHIVE) api/exports.map $(LINK_FLAGS)
	@echo LINK $@
	@$(LINK) -shared -Wl,-soname,$(SONAME),--version-script=api/exports.map,--as-needed -o $@ \
		$(API_OBJECTS) $(ARCHIVE) $(SHARED_LIBRARIES)
	@ln -sf $(@F) $(BUILD)/$(SONAME)
	@ln -sf $(SONAME) $(BUILD)/libcqp.so

$(STATIC_LIBRARY): $(API_OBJECTS) $(ARCHIVE)
	@echo LINK $@
	@$(LD) -r -o $(BUILD)/obj/libcqp.o $^
	@$(OBJCOPY) --wildcard --keep-global-symbol='cqp_*' $(BUILD)/obj/libcqp.o
	@rm -f $@
	@$(AR) rcs $@ $(BUILD)/obj/libcqp.o

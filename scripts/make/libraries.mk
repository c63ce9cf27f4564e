# The flags for the libraries: see scripts/find-libraries.sh. Each is worked out once, when it is first used, which
# is after `make deps`. The programs link archives where they can, since loading shared libraries takes longer
# than most solves; STATIC=no forbids that.
find_libraries = $(shell CC='$(CC)' PKG_CONFIG_PATH='$(PKG_CONFIG_PATH)' scripts/find-libraries.sh $(1))
once = $(eval $(1) := $(2))$($(1))

LIBRARY_CFLAGS = $(call once,LIBRARY_CFLAGS,$$(call find_libraries,cflags))
SHARED_LIBRARIES = $(call once,SHARED_LIBRARIES,$$(call find_libraries,shared))
LINKAGE = $(if $(filter no,$(STATIC)),shared,static)
LIBRARIES = $(call once,LIBRARIES,$$(call find_libraries,$(LINKAGE)))

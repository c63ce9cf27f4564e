# The Python package. pip builds its extension through python/building.py; `make python` lays the package out in
# $(BUILD)/python, and `make test-python` tests it with the real modelling tools (`make deps DEPS=python`).

PYTHON ?= build/tools/bin/python
PYTHON_HEADERS ?= $(shell python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')
EXTENSION_OBJECTS := $(call objects,$(sort $(wildcard python/extension/*.c)))
EXTENSION := $(BUILD)/python/cqp/_library.abi3.so

.PHONY: python test-python
python: $(EXTENSION)
	@cp python/cqp/*.py python/cqp/*.pyi python/cqp/py.typed $(BUILD)/python/cqp

$(EXTENSION_OBJECTS): OWN_FLAGS = -isystem $(PYTHON_HEADERS)

# With the archives inside it, the module shares no OpenBLAS with numpy. GCC's own cannot go into a shared
# object, and on another system others may not.
link_extension = $(LINK) -shared -Wl,--version-script=python/extension/exports.map,--as-needed -o $@ \
	$(EXTENSION_OBJECTS) $(ARCHIVE)
$(EXTENSION): $(EXTENSION_OBJECTS) $(ARCHIVE) python/extension/exports.map $(LINK_FLAGS)
	@mkdir -p $(@D)
	@echo LINK $@
	@$(link_extension) $(patsubst %/libgfortran.a,-lgfortran,$(filter-out %/libquadmath.a,$(SOLVER_LIBRARIES))) 2>/dev/null || $(link_extension) $(SHARED_LIBRARIES)

test-python: python $(PROGRAM)
	PYTHONPATH=$(abspath $(BUILD))/python PATH=$(abspath $(BUILD)):$$PATH $(PYTHON) -B -m pytest -q -p no:cacheprovider $(or $(TESTS),python/tests)

# The Python package. `make python` lays it out in $(BUILD)/python, which is what python/building.py packs for
# pip. After `make deps DEPS=python`, `make test-python` checks its types, and tests it with the real
# modelling tools and through pip.

PYTHON_HEADERS ?= $(shell python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')
EXTENSION_OBJECTS := $(call objects,$(sort $(wildcard python/extension/*.c)))
EXTENSION := $(BUILD)/python/cqp/_library.abi3.so

.PHONY: python test-python
python: $(EXTENSION)
	@cp python/cqp/*.py python/cqp/*.pyi python/cqp/py.typed $(BUILD)/python/cqp

$(EXTENSION_OBJECTS): OWN_FLAGS = -isystem $(PYTHON_HEADERS)

$(EXTENSION): $(EXTENSION_OBJECTS) $(ARCHIVE) python/extension/exports.map $(LINK_FLAGS)
	@mkdir -p $(@D)
	@echo LINK $@
	@$(LINK) -shared -Wl,--version-script=python/extension/exports.map,--as-needed -o $@ \
		$(EXTENSION_OBJECTS) $(ARCHIVE) $(SHARED_LIBRARIES)

test-python: python $(PROGRAM)
	@$(PYTHON) -c 'import pypsa' || { echo "run 'make deps DEPS=python' first" >&2; exit 2; }
	$(PYTHON) -m mypy --cache-dir $(BUILD)/mypy-python python/cqp python/building.py
	PYTHONPATH=$(abspath $(BUILD))/python PATH=$(abspath $(BUILD)):$$PATH \
		$(PYTHON) -B -m pytest -q -p no:cacheprovider python/tests
	CQP_BUILD=$(abspath $(BUILD)) PYTHON=$$(realpath "$$(command -v $(PYTHON))") bats python/tests

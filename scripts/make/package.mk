# `make install` (PREFIX, LIBDIR, DESTDIR), `make dist` and `make deb`. `make test-install` tries all three.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
DIST := cqp-$(VERSION)
INSTALLED := bin/cqp include/cqp.h share/man/man1/cqp.1 share/bash-completion/completions/cqp share/doc/cqp
INSTALLED_LIBRARY := libcqp.a libcqp.so $(SONAME) $(notdir $(SHARED_LIBRARY)) pkgconfig/cqp.pc
# Outside /usr/lib, a program that links libcqp must be told where to find it when it runs.
RPATH = $(if $(filter /usr/lib%,$(LIBDIR)),,-Wl$(COMMA)-rpath$(COMMA)$${libdir} )
PACKAGE_ROOT := $(BUILD)/package

.PHONY: install install-library uninstall dist deb test-install
install: $(PROGRAM) install-library
	install -D -s $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/cqp"
	install -D -m 644 docs/cqp.1 "$(DESTDIR)$(PREFIX)/share/man/man1/cqp.1"
	install -D -m 644 scripts/completion.bash "$(DESTDIR)$(PREFIX)/share/bash-completion/completions/cqp"
	for file in README.md $$(find docs -type f ! -name cqp.1) data/examples/* examples/*; do \
		install -D -m 644 "$$file" "$(DESTDIR)$(PREFIX)/share/doc/cqp/$$file" || exit; done
	install -D -t "$(DESTDIR)$(PREFIX)/share/doc/cqp/scripts" scripts/batch-parallel.sh scripts/batch-slurm.sh
	CC='$(CC)' scripts/collect-notices.sh "$(DESTDIR)$(PREFIX)/share/doc/cqp/notices" $(LIBRARIES) $(SHARED_LIBRARIES)

install-library: library
	install -D -m 644 include/cqp.h "$(DESTDIR)$(PREFIX)/include/cqp.h"
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(STATIC_LIBRARY) $(SHARED_LIBRARY)
	strip --strip-debug $(patsubst %,"$(DESTDIR)$(LIBDIR)/%",$(notdir $(STATIC_LIBRARY) $(SHARED_LIBRARY)))
	cp -P $(BUILD)/$(SONAME) $(BUILD)/libcqp.so "$(DESTDIR)$(LIBDIR)"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
		-e 's|@RPATH@|$(RPATH)|; s|@LIBRARIES@|$(SHARED_LIBRARIES)|' api/cqp.pc.in >$(BUILD)/cqp.pc
	install -D -m 644 $(BUILD)/cqp.pc "$(DESTDIR)$(LIBDIR)/pkgconfig/cqp.pc"

uninstall:
	rm -rf $(patsubst %,"$(DESTDIR)$(PREFIX)/%",$(INSTALLED)) $(patsubst %,"$(DESTDIR)$(LIBDIR)/%",$(INSTALLED_LIBRARY))

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/$(DIST).tar.gz --transform 's,^,$(DIST)/,' --owner=0 --group=0 \
		--sort=name --exclude='data/netlib/*.gz' --exclude='data/maros/*.gz' --exclude=__pycache__ \
		Makefile README.md pyproject.toml .ci .clang-format .clang-tidy .gitignore \
		api cli core data docs examples include io linalg python scripts tests

deb: all
	rm -rf $(PACKAGE_ROOT)
	$(MAKE) install DESTDIR=$(PACKAGE_ROOT) PREFIX=/usr LIBDIR=/usr/lib/$$($(CC) -print-multiarch)
	scripts/make-deb.sh $(PACKAGE_ROOT) $(VERSION) $(BUILD)

test-install: all
	CQP_BUILD=$(abspath $(BUILD)) bats tests/install

# `make install` (PREFIX, DESTDIR), `make dist` and `make deb`. `make test-install` tries all three.

PREFIX ?= /usr/local
DIST := cqp-$(VERSION)
INSTALLED := bin/cqp share/man/man1/cqp.1 share/bash-completion/completions/cqp share/doc/cqp
PACKAGE_ROOT := $(BUILD)/package

.PHONY: install uninstall dist deb test-install
install: $(PROGRAM)
	install -D -s $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/cqp"
	install -D -m 644 docs/cqp.1 "$(DESTDIR)$(PREFIX)/share/man/man1/cqp.1"
	install -D -m 644 scripts/completion.bash "$(DESTDIR)$(PREFIX)/share/bash-completion/completions/cqp"
	for file in README.md $$(find docs -type f ! -name cqp.1) data/examples/*; do \
		install -D -m 644 "$$file" "$(DESTDIR)$(PREFIX)/share/doc/cqp/$$file" || exit; done
	install -D -t "$(DESTDIR)$(PREFIX)/share/doc/cqp/scripts" scripts/batch-parallel.sh scripts/batch-slurm.sh

uninstall:
	rm -rf $(patsubst %,"$(DESTDIR)$(PREFIX)/%",$(INSTALLED))

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/$(DIST).tar.gz --transform 's,^,$(DIST)/,' --owner=0 --group=0 \
		--sort=name --exclude='data/netlib/*.gz' --exclude='data/maros/*.gz' --exclude=__pycache__ \
		Makefile README.md .ci .clang-format .clang-tidy .gitignore cli core data docs io linalg scripts tests

deb: $(PROGRAM)
	rm -rf $(PACKAGE_ROOT)
	$(MAKE) install DESTDIR=$(PACKAGE_ROOT) PREFIX=/usr
	scripts/make-deb.sh $(PACKAGE_ROOT) $(VERSION) $(BUILD)

test-install: $(PROGRAM)
	CQP_BUILD=$(abspath $(BUILD)) bats tests/install

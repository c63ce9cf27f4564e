# `make ablate [NAME=...]` shows that a test fails without each heuristic of tests/ablations.tsv.
# `make without NAME=...` builds build/cqp-without-NAME, to measure what one is worth.

ablate_with = COMPILE='$(subst ','\'',$(COMPILE))' LINK='$(LINK) OBJECT $(filter %.o %.a,$^) $(LIBRARIES) $(1)' scripts/ablate.py

.PHONY: ablate without
.SECONDEXPANSION:
ablate: $$(UNIT_OBJECTS) $(ARCHIVE)
	@$(call ablate_with,$(UNIT_LIBRARIES)) test $(NAME)

without: $(call objects,$(MAIN_SOURCE)) $(ARCHIVE)
	@$(call ablate_with,) build $(NAME) $(BUILD)/cqp-without-$(NAME)

# `make data [FROM=folder]` fetches the public test sets. `make netlib` and `make maros` solve one against its
# manifest, and pass OPTIONS on to `cqp batch`.

.PHONY: data netlib maros
data:
	@status=0; \
	scripts/fetch-data.sh data/netlib mps $(if $(FROM),"$(FROM)") || status=$$?; \
	[ $$status -eq 3 ] || scripts/fetch-data.sh data/maros qps $(if $(FROM),"$(FROM)") || status=1; \
	exit $$status

netlib maros: $(PROGRAM) | $(filter data,$(MAKECMDGOALS))
	@ls data/$@/*.gz >/dev/null 2>&1 || { echo "data/$@ holds no models: run 'make data' first" >&2; exit 2; }
	$(PROGRAM) batch data/$@ --reference data/$@/manifest.tsv --results $(BUILD)/$@.tsv $(OPTIONS)

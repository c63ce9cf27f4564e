# `make data [FROM=folder]` fetches the public test sets. `make netlib`, `make maros` and `make miplib3` solve one
# against its manifest, and pass OPTIONS on to `cqp batch`.

.PHONY: data netlib maros miplib3
data:
	@worst=0; for set in netlib:mps maros:qps miplib3:mps; do \
		status=0; scripts/fetch-data.sh "data/$${set%:*}" "$${set#*:}" $(if $(FROM),"$(FROM)") || status=$$?; \
		[ $$status -ne 3 ] || exit 3; \
		[ $$status -eq 0 ] || worst=1; \
	done; exit $$worst

miplib3: SET_OPTIONS := --time-limit 60
netlib maros miplib3: $(PROGRAM) | $(filter data,$(MAKECMDGOALS))
	@ls data/$@/*.gz >/dev/null 2>&1 || { echo "data/$@ holds no models: run 'make data' first" >&2; exit 2; }
	$(PROGRAM) batch data/$@ --reference data/$@/manifest.tsv --results $(BUILD)/$@.tsv $(SET_OPTIONS) $(OPTIONS)

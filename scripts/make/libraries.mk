# Where the libraries are, and how they are linked. Static libraries spare each run some milliseconds of
# loading. The serial OpenBLAS starts no threads of its own, so cqp's are the only ones. Debian 13's
# SuiteSparse needs libgomp.
MULTIARCH = /usr/lib/$(shell $(CC) -print-multiarch)
LIBRARY_CFLAGS = -isystem /usr/include/suitesparse -pthread
SUITESPARSE := $(patsubst %,-l:lib%.a,cholmod amd camd colamd ccolamd suitesparseconfig)
LIBRARIES = $(SUITESPARSE) -lmetis $(MULTIARCH)/openblas-serial/libopenblas.a -Wl,--as-needed \
	-lgomp -l:libgfortran.a $(wildcard $(shell $(CC) -print-file-name=libquadmath.a)) \
	-static-libgcc -l:libz.a -lm -pthread $(BLAS_LOCK)
# See linalg/system/blas.c.
BLAS_LOCK := -Wl,--wrap=blas_memory_alloc

# The dense kernels may fuse multiplications and additions: no compensated sum runs through them.
$(patsubst %.c,$(BUILD)/obj/%.o,linalg/ldl/blocks.c $(wildcard linalg/ldl/tiles/*.c)): LANGUAGE += -ffp-contract=fast

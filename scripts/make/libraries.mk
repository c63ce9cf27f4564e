# Where the libraries are, and how they are linked.
MULTIARCH := /usr/lib/$(shell $(CC) -print-multiarch)
LIBRARY_CFLAGS = -isystem /usr/include/suitesparse -pthread
LIBRARIES = -l:libamd.a -l:libsuitesparseconfig.a -lmetis $(MULTIARCH)/openblas-serial/libopenblas.a \
	-Wl,--as-needed -lgfortran -l:libz.a -lm -pthread

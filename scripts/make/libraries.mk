# Where the libraries are, and how they are linked.
LIBRARY_CFLAGS = -isystem /usr/include/suitesparse -pthread
LIBRARIES = -lcholmod -lamd -lsuitesparseconfig -lmetis -lopenblas -lz -lm -pthread

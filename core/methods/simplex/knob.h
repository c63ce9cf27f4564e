#include <stdlib.h>
#define KNOB(name, d) (__extension__({ static double v; static int s; if (!s) { s = 1; const char *e = getenv(name); v = e ? atof(e) : (d); } v; }))

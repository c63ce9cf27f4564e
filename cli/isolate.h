/* Child processes for routines that would keep a signal or the time limit waiting. */
#ifndef CQP_CLI_ISOLATE_H
#define CQP_CLI_ISOLATE_H

#include "linalg/system/isolate.h"

/* Short work is done in this process, and so is work of a known length if no other can be had. */
Isolator isolate_in_child;

#endif

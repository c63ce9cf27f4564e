/* How many threads can run at once. */
#ifndef CQP_CLI_CORES_H
#define CQP_CLI_CORES_H

/* The processors that this process may use, or fewer if a control group rations their time. At least 1. */
int cores_available(void);

#endif

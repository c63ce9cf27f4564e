/* How many threads can run at once. */
#ifndef CQP_LINALG_SYSTEM_CORES_H
#define CQP_LINALG_SYSTEM_CORES_H

/* The processors that this process may use, or fewer if a control group rations their time. At least 1. */
int cores_available(void);

/* The least ration, in processors, of the control groups in a file like /proc/self/cgroup and of those above
 * them, where `mount` is like /sys/fs/cgroup. INFINITY if there is none. */
double cores_rationed(const char *membership, const char *mount);

#endif

#include "cli/cores.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

/* The first `count` numbers in a file. Those that are missing, or words such as "max", are 0. */
static void read_numbers(const char *path, int count, long *numbers)
{
    char text[64] = "", *at = text;
    FILE *file = fopen(path, "re");
    if (file && !fgets(text, sizeof text, file))
        text[0] = '\0';
    if (file)
        fclose(file);
    for (int k = 0; k < count; k++)
        numbers[k] = strtol(at, &at, 10);
}

int cores_available(void)
{
    cpu_set_t set;
    int cores = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
    long ration[2]; /* so much time in each period */
    read_numbers("/sys/fs/cgroup/cpu.max", 2, ration);
    if (ration[0] <= 0) {
        read_numbers("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", 1, &ration[0]);
        if (ration[0] > 0)
            read_numbers("/sys/fs/cgroup/cpu/cpu.cfs_period_us", 1, &ration[1]);
    }
    if (ration[0] > 0 && ration[1] > 0 && ration[0] / ration[1] < cores)
        cores = (int)(ration[0] / ration[1]);
    return cores > 1 ? cores : 1;
}

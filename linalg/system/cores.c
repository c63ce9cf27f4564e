#include "linalg/system/cores.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The first `count` numbers in a file. Those that are missing, or words such as "max", are 0. */
static void read_numbers(const char *folder, const char *name, int count, double *numbers)
{
    char path[PATH_MAX], text[64] = "", *at = text;
    FILE *file = snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
    if (file && !fgets(text, sizeof text, file))
        text[0] = '\0';
    if (file)
        fclose(file);
    for (int k = 0; k < count; k++)
        numbers[k] = (double)strtol(at, &at, 10);
}

static double ration_of_group(const char *folder, bool unified)
{
    double ration[2] = {0}; /* so much time in each period */
    read_numbers(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", 2, ration);
    if (!unified && ration[0] > 0.0)
        read_numbers(folder, "cpu.cfs_period_us", 1, &ration[1]);
    return ration[0] > 0.0 && ration[1] > 0.0 ? ration[0] / ration[1] : INFINITY;
}

/* A container may have only its own part of the tree mounted, so the group's path may lack its start there.
 */
static double least_ration(const char *mount, const char *group, bool unified)
{
    char folder[PATH_MAX];
    for (;; group = strchrnul(group + 1, '/')) {
        if (snprintf(folder, sizeof folder, "%s%s%s", mount, unified ? "" : "/cpu", group) >= PATH_MAX)
            return INFINITY;
        if (!group[0] || access(folder, F_OK) == 0)
            break;
    }
    char *top = folder + strlen(folder) - strlen(group), *slash;
    double least = ration_of_group(folder, unified);
    while ((slash = strrchr(top, '/'))) {
        *slash = '\0';
        least = fmin(least, ration_of_group(folder, unified));
    }
    return least;
}

static bool names_cpu(char *controllers)
{
    for (const char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

/* Each line is "ID:CONTROLLERS:PATH", with no controllers for version 2. */
double cores_rationed(const char *membership, const char *mount)
{
    FILE *file = fopen(membership, "re");
    if (!file)
        return fmin(least_ration(mount, "", true), least_ration(mount, "", false));
    double least = INFINITY;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        char *group = line;
        line[strcspn(line, "\n")] = '\0';
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        bool unified = group && !controllers[0];
        if (unified || (group && names_cpu(controllers)))
            least = fmin(least, least_ration(mount, strcmp(group, "/") == 0 ? "" : group, unified));
    }
    fclose(file);
    return least;
}

int cores_available(void)
{
    cpu_set_t set;
    int cores = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
    return (int)fmax(fmin(cores, cores_rationed("/proc/self/cgroup", "/sys/fs/cgroup")), 1.0);
}

#include "cli/batch/job.h"

#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

_Static_assert(sizeof(JobReport) <= PIPE_BUF, "a report must pass through a pipe in one piece");

/* A process that outlives its time limit by these seconds and this share of it has hung. */
static const double GRACE_SECONDS = 3.0, GRACE_SHARE = 0.1;

void job_checksum(const char *path, char checksum[CHECKSUM_SIZE])
{
    struct stat status;
    int descriptor =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    checksum[0] = '\0';
    if (descriptor < 0)
        return;
    unsigned char buffer[1 << 16];
    unsigned long crc = 0;
    ssize_t count;
    while ((count = read(descriptor, buffer, sizeof buffer)) > 0)
        crc = crc32(crc, buffer, (unsigned)count);
    close(descriptor);
    if (count == 0)
        snprintf(checksum, CHECKSUM_SIZE, "crc%08lx/%ld", crc, (long)status.st_size);
}

/* Models that share a name are told apart by a hash of their paths, which no shard changes. */
static const char *output_path(const Item *item, const JobPlan *plan, const char *extension,
                               char path[2 * PATH_MAX])
{
    char mark[16] = "";
    if (!plan->out_dir)
        return NULL;
    if (item->shares_name)
        snprintf(mark, sizeof mark, "-%08lx",
                 crc32(0, (const unsigned char *)item->path, (unsigned)strlen(item->path)));
    snprintf(path, 2 * PATH_MAX, "%s/%s%s.%s", plan->out_dir, item->name, mark, extension);
    return path;
}

static void run_child(const Item *item, const JobPlan *plan, pid_t parent, int pipe)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    if (plan->memory_limit > 0)
        setrlimit(RLIMIT_AS, &(struct rlimit){plan->memory_limit, plan->memory_limit});
    char solution[2 * PATH_MAX], log[2 * PATH_MAX];
    RunRequest request = {.model = item->path,
                          .solution = output_path(item, plan, "sol", solution),
                          .log = output_path(item, plan, "log", log),
                          .quiet = true,
                          .verbose = plan->verbose};
    if (plan->out_dir && (output_collides(solution, item->path) || output_collides(log, item->path)))
        _exit(EXIT_FAILURE);
    JobReport report = {0};
    job_checksum(item->path, report.checksum);
    report.outcome = run_model(&request, &plan->options);
    _exit(write(pipe, &report, sizeof report) == sizeof report ? EXIT_SUCCESS : EXIT_FAILURE);
}

bool job_start(Job *job, Item *item, const JobPlan *plan)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    fflush(NULL);
    pid_t parent = getpid(), process = fork();
    if (process == 0)
        run_child(item, plan, parent, ends[1]);
    int cause = errno;
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        errno = cause;
        return false;
    }
    double now = deadline_clock();
    *job = (Job){item, process, ends[0], now,
                 now + GRACE_SECONDS + (1.0 + GRACE_SHARE) * plan->options.time_limit};
    return true;
}

JobReport job_finish(Job *job, const JobPlan *plan)
{
    JobReport report;
    bool ended = poll(&(struct pollfd){.fd = job->pipe, .events = POLLIN}, 1, 0) > 0;
    bool reported = ended && read(job->pipe, &report, sizeof report) == sizeof report;
    int status = 0;
    if (!ended)
        kill(job->process, SIGKILL);
    while (waitpid(job->process, &status, 0) < 0 && errno == EINTR)
        continue;
    close(job->pipe);
    if (!reported) {
        Outcome *outcome = &report.outcome;
        *outcome = run_blank_outcome(ended ? STATUS_ERROR : STATUS_TIME_LIMIT, plan->options.settings.method);
        outcome->solve_seconds = deadline_clock() - job->began;
        snprintf(outcome->message, sizeof outcome->message, "the process %s%s",
                 !ended                ? "did not stop at the time limit, and was killed"
                 : WIFSIGNALED(status) ? "died: "
                                       : "failed",
                 ended && WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "");
        job_checksum(job->item->path, report.checksum);
        char solution[2 * PATH_MAX];
        if (output_path(job->item, plan, "sol", solution) && !output_collides(solution, job->item->path))
            output_discard(solution);
    }
    job->item = NULL;
    return report;
}

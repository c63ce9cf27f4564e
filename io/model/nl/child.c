#include "io/model/nl/child.h"

#include "io/stream/growth.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Last: see there. */
#include "io/model/nl/asl.h"

enum {
    CHUNK = 64 << 10,
    WAIT_MILLISECONDS = 20,
};

typedef struct {
    char path[PATH_MAX]; /* of a plain copy, since ASL opens only a name that ends in .nl */
    size_t size;
    int messages; /* a file that takes what ASL prints */
    NlTask *task;
    const void *context;
} Job;

static Error refuse_copy(Remarks *remarks, const char *folder)
{
    return remarks_refuse(remarks, "a .nl file is read through a copy in %s, which cannot be written: %s",
                          folder, strerror(errno));
}

static Error copy_source(Source *source, Job *job, Remarks *remarks)
{
    const char *folder = getenv("TMPDIR");
    folder = folder && folder[0] ? folder : "/tmp";
    snprintf(job->path, sizeof job->path, "%s/cqp-XXXXXX.nl", folder);
    int descriptor = mkostemps(job->path, strlen(".nl"), O_CLOEXEC);
    if (descriptor < 0)
        return refuse_copy(remarks, folder);
    char bytes[CHUNK];
    size_t count = 0;
    Error error = source_rewind(source);
    while (!error && !(error = source_read(source, bytes, sizeof bytes, &count)) && count > 0) {
        job->size += count;
        errno = ENOSPC;
        if (write(descriptor, bytes, count) != (ssize_t)count)
            error = refuse_copy(remarks, folder);
    }
    close(descriptor);
    if (error)
        unlink(job->path);
    return error;
}

/* An exit must not flush the streams that the child has inherited. */
static void leave_at_once(void)
{
    _exit(EXIT_FAILURE);
}

void nl_refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(Stderr, format, arguments);
    va_end(arguments);
    _exit(EXIT_FAILURE);
}

/* ASL would allocate for them. Each thing takes at least a byte of the file. */
static void check_counts(const ASL *asl, size_t size)
{
    const long counts[] = {n_var, n_con, n_obj, n_lcon, nlc,  nlo,  nlvc,  nlvo,
                           nzc,   nzo,   nfunc, comb,   comc, como, comc1, como1};
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++)
        if (counts[k] < 0 || (size_t)counts[k] > size)
            nl_refuse("the header has a count of %ld, which a file of %zu bytes cannot hold", counts[k],
                      size);
}

static _Noreturn void run_child(const Job *job, int out)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    FILE *reply = fdopen(out, "w");
    Stderr = fdopen(job->messages, "w");
    if (!reply || !Stderr || setvbuf(Stderr, NULL, _IONBF, 0) != 0 || atexit(leave_at_once) != 0)
        raise(SIGKILL);
    ASL *asl = ASL_alloc(ASL_read_pfgh);
    need_funcadd = 0; /* or it would load a library of functions from the working folder */
    FILE *nl = jac0dim(job->path, 0);
    unlink(job->path);
    check_counts(asl, job->size);
    job->task(asl, nl, reply, job->context);
    _exit(fflush(reply) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

static Error collect(int in, const Deadline *deadline, NlReply *reply)
{
    for (size_t room = 0;;) {
        if (deadline_reached(deadline))
            return ERROR_STOPPED;
        if (poll(&(struct pollfd){.fd = in, .events = POLLIN}, 1, WAIT_MILLISECONDS) <= 0)
            continue;
        char *bytes = growth_reserve(reply->bytes, &room, reply->size + CHUNK, 1);
        if (!bytes)
            return ERROR_MEMORY;
        reply->bytes = bytes;
        ssize_t count = read(in, bytes + reply->size, CHUNK);
        if (count == 0)
            return ERROR_NONE;
        reply->size += count > 0 ? count : 0;
    }
}

/* ASL writes "bad line 12 of PATH: text", and the like. That becomes "bad line: text", at line 12. */
static void take_place(char *text, const char *path, long *line)
{
    char *name = strstr(text, path), *word = strstr(text, "line ");
    if (!name)
        return;
    char *cut = name;
    if (word && word < name) {
        *line = strtol(word + strlen("line "), NULL, 10);
        cut = word - text >= 2 && word[-2] == ',' ? word - 2 : word + strlen("line");
    }
    const char *rest = name + strlen(path);
    memmove(cut, rest, strlen(rest) + 1);
}

static Error explain(const Job *job, int status, Remarks *remarks)
{
    char text[PATH_MAX + REMARK_SIZE] = "";
    if (pread(job->messages, text, sizeof text - 1, 0) < 0 || strstr(text, "out of memory") ||
        (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL))
        return ERROR_MEMORY;
    remarks->line_number = 0;
    take_place(text, job->path, &remarks->line_number);
    size_t length = 0;
    for (const char *at = text; *at; at++)
        if (!strchr(" \t\r\n", *at) || (length > 0 && text[length - 1] != ' '))
            text[length++] = (char)(strchr("\t\r\n", *at) ? ' ' : *at);
    length -= length > 0 && text[length - 1] == ' ';
    if (length == 0)
        return remarks_refuse(remarks, "the .nl file is damaged, or an expression is nested too deeply");
    return remarks_refuse(remarks, "the .nl file is damaged: %.*s", (int)length, text);
}

static Error run_job(const Job *job, const Deadline *deadline, Remarks *remarks, NlReply *reply)
{
    int ends[2], status = 0;
    if (job->messages < 0 || pipe2(ends, O_CLOEXEC) != 0)
        return ERROR_MEMORY;
    pid_t child = fork();
    if (child == 0)
        run_child(job, ends[1]);
    close(ends[1]);
    Error error = child > 0 ? collect(ends[0], deadline, reply) : ERROR_MEMORY;
    close(ends[0]);
    if (child > 0 && error)
        kill(child, SIGKILL);
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return !error && status != 0 ? explain(job, status, remarks) : error;
}

Error nl_run(Source *source, NlTask *task, const void *context, const Deadline *deadline, Remarks *remarks,
             NlReply *reply)
{
    *reply = (NlReply){0};
    Job job = {.task = task, .context = context};
    Error error = copy_source(source, &job, remarks);
    if (error)
        return error;
    job.messages = memfd_create("messages", MFD_CLOEXEC);
    error = run_job(&job, deadline, remarks, reply);
    if (job.messages >= 0)
        close(job.messages);
    if (error) {
        unlink(job.path);
        free(reply->bytes);
        *reply = (NlReply){0};
    }
    return error;
}

#include "cli/commands.h"
#include "cli/heap.h"
#include "cli/message.h"
#include "cli/options.h"
#include "cli/signals.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *name;
    Command *run;
} COMMANDS[] = {
    {"solve", solve_command},     {"batch", batch_command},     {"report", report_command},
    {"check", check_command},     {"convert", convert_command}, {"info", info_command},
    {"methods", methods_command},
};
enum {
    COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS
};

static void prepare_process(void)
{
    heap_prepare();
    /* A closed standard stream must not be taken over by an output file. Writes to this one fail. */
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
    signals_catch();
}

int main(int argc, char **argv)
{
    prepare_process();
    for (int k = 1; k < argc && strcmp(argv[k], "--") != 0; k++)
        if (strcmp(argv[k], "--version") == 0)
            return options_print_version();
    if (argc < 2)
        return solve_command(argc, argv);
    for (int k = 0; k < COMMAND_COUNT; k++)
        if (strcmp(argv[1], COMMANDS[k].name) == 0)
            return COMMANDS[k].run(argc - 1, argv + 1);
    for (int k = 0; k < COMMAND_COUNT && argv[1][0] != '-' && !strpbrk(argv[1], "./"); k++)
        if (options_distance(argv[1], strlen(argv[1]), COMMANDS[k].name) <= 1 && access(argv[1], F_OK) != 0)
            message_print("'%s' is no file and no command; did you mean 'cqp %s'?", argv[1],
                          COMMANDS[k].name);
    return solve_command(argc, argv);
}

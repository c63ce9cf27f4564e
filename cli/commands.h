/* The commands. Each takes its own name as argv[0], and returns the exit code. */
#ifndef CQP_CLI_COMMANDS_H
#define CQP_CLI_COMMANDS_H

typedef int Command(int argc, char **argv);

Command solve_command, batch_command, report_command, check_command, convert_command, info_command,
    methods_command;

#endif

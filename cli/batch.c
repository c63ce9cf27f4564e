#include "cli/commands.h"
int batch_command(int argc, char **argv)
{
    return argc + !argv;
}
int report_command(int argc, char **argv)
{
    return argc + !argv;
}

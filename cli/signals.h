/* Stopping in good order on SIGINT and SIGTERM. */
#ifndef CQP_CLI_SIGNALS_H
#define CQP_CLI_SIGNALS_H

#include "linalg/deadline.h"

/* From now on either signal only asks to stop; one more, a second or so later, ends the process. System
 * calls restart, except those like poll that never do. A closed pipe or a limit on file size makes a write
 * fail instead of ending the process. */
void signals_catch(void);

/* The signal that asked to stop, or 0. */
int signals_received(void);

/* Asks to stop as if that signal had been caught. */
void signals_request_stop(int number);

/* Ends after `seconds` from now, which may be INFINITY, or when a signal asks to stop. */
Deadline signals_deadline(double seconds);

#endif

/* How the process gets its memory. */
#ifndef CQP_CLI_HEAP_H
#define CQP_CLI_HEAP_H

/* Call before anything is allocated. */
void heap_prepare(void);

/* Caps the address space of the process, unless that is zero or the cap is lower already. */
void heap_limit(long bytes);

/* Gives the system the pages of all that has been freed. */
void heap_trim(void);

#endif

/* Whether an interior-point method still gets anywhere. */
#ifndef CQP_CORE_METHODS_IPM_STALL_H
#define CQP_CORE_METHODS_IPM_STALL_H

#include "core/methods/ipm/step.h"

enum {
    STALL_MEASURES = 4
};

typedef struct {
    double lowest[STALL_MEASURES]; /* so far, of both residuals, mu and the error */
    int idle;                      /* iterations since one that matters has fallen */
    int short_steps;               /* in a row */
    int crawls;                    /* so far */
    double first_mu;               /* 0 before the first iterate */
} StallWatch;

StallWatch stall_watch(void);

/* Call each once for each iterate. After the second has said true, the caller moves the iterate, and the
 * watch starts afresh. */
bool stall_is_reached(StallWatch *watch, const Iterate *iterate, const Settings *settings);
bool stall_is_crawl(StallWatch *watch, const Step *step, bool linear);

#endif

#include "core/auto/automatic.h"

#include "core/ipm/predictor_corrector.h"

Error automatic_run(Task *task)
{
    return predictor_corrector_run(task);
}

Error automatic_fall_back(Task *task)
{
    (void)task;
    return ERROR_NONE;
}

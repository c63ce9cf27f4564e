#include "core/ipm/predictor_corrector.h"

Error predictor_corrector_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}

/* Any bytes, as a solution file or as a table of results, give one error or none. */
#include "io/expectations.h"
#include "io/mps_read.h"
#include "io/solution_read.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/files.h"

#include <stdlib.h>

static Error ignore_result(void *context, const Result *result)
{
    (void)context;
    return result->outcome.status < STATUS_COUNT ? ERROR_NONE : ERROR_PIVOT;
}

static void expect_explained(const Said *said, Error error)
{
    if (said->errors != (error != ERROR_NONE))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Model model;
    if (!model.name && mps_read("data/examples/portfolio.qps", &(MpsOptions){0}, NULL, &model))
        abort();
    MemoryFile file = memory_file(data, size);
    Said said;
    Diagnostics diagnostics = said_diagnostics(&said);
    SolutionFile solution;
    expect_explained(&said, solution_read(file.path, &model, &diagnostics, NULL, &solution));
    solution_file_free(&solution);

    diagnostics = said_diagnostics(&said);
    expect_explained(&said, results_read(file.path, &diagnostics, ignore_result, NULL));

    diagnostics = said_diagnostics(&said);
    Expectations expectations;
    expect_explained(&said, expectations_read(file.path, &diagnostics, &expectations));
    expectations_free(&expectations);
    memory_file_close(&file);
    return 0;
}

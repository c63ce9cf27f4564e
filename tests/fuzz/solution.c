/* Any bytes, as a solution file or as a table of results, give one error or none. */
#include "cli/report/comparison.h"
#include "io/file_kind.h"
#include "io/model/read.h"
#include "io/solution/solution_read.h"
#include "io/table/expectations.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/files.h"

#include <stdlib.h>

static void expect_explained(const Said *said, Error error)
{
    if (said->errors != (error != ERROR_NONE))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Model model;
    if (!model.name && model_read("data/examples/portfolio.qps", &(ReadOptions){0}, NULL, &model))
        abort();
    MemoryFile file = memory_file(data, size);
    Said said;
    Diagnostics diagnostics = said_diagnostics(&said);
    SolutionFile solution;
    expect_explained(&said, solution_read(file.path, &model, &diagnostics, NULL, &solution));
    solution_file_free(&solution);

    diagnostics = said_diagnostics(&said);
    Comparison comparison = {0};
    Error error = comparison_add(&comparison, file.path, "first", &diagnostics);
    expect_explained(&said, error);
    if (!error && (comparison_add(&comparison, file.path, "second", NULL) || comparison_finish(&comparison)))
        abort();
    comparison_free(&comparison);

    diagnostics = said_diagnostics(&said);
    Expectations expectations;
    error = expectations_read(file.path, &diagnostics, &expectations);
    if (!error)
        error = expectations_assign(&expectations, &(Identity){"m", "a/m.mps", "/a/m.mps"}, 1, &diagnostics);
    expect_explained(&said, error);
    expectations_free(&expectations);
    if ((file_kind(file.path) == FILE_NOTHING) != (size == 0))
        abort();
    memory_file_close(&file);
    return 0;
}

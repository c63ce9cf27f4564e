/* Any bytes give one error, or a model that survives a round trip through the writer. */
#include "io/model/read.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/files.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    MemoryFile file = memory_file(data, size);
    Said said;
    Diagnostics diagnostics = said_diagnostics(&said);
    Model model;
    Error error = model_read(file.path, &(ReadOptions){.relax_integrality = size % 2}, &diagnostics, &model);
    if (said.errors != (error == ERROR_INPUT) || (!error && !model.unsupported && !model_round_trips(&model)))
        abort();
    model_free(&model);
    memory_file_close(&file);
    return 0;
}

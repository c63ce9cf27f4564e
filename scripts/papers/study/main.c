/* cqp-study: see study.h. */
#include "cli/inspect.h"
#include "cli/message.h"
#include "scripts/papers/study/study.h"

#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    bool authors_code = argc == 4 && strcmp(argv[3], "code") == 0;
    bool stop = argc == 4 && strcmp(argv[1], "stop") == 0 && (authors_code || strcmp(argv[3], "text") == 0);
    bool systems = argc == 3 && strcmp(argv[1], "systems") == 0;
    double size = argc == 4 && strcmp(argv[1], "perturb") == 0 ? strtod(argv[3], NULL) : 0.0;
    if (!stop && !systems && !(size > 0.0)) {
        message_print("usage: cqp-study stop MODEL text|code | systems MODEL | perturb MODEL SIZE");
        return EXIT_USAGE;
    }
    Model model;
    int code = inspect_read(argv[2], (ReadOptions){0}, false, &model);
    if (code == 0) {
        Error error = stop      ? study_stop(&model, authors_code)
                      : systems ? study_systems(&model)
                                : study_perturb(&model, size);
        if (error)
            message_print("%s: %s", argv[2], error_text(error));
        code = error ? EXIT_FAILURE : message_finish_stdout(0);
    }
    model_free(&model);
    return code;
}

#include "tests/support/files.h"

#include "io/model/read.h"
#include "io/model/write.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

MemoryFile memory_file(const void *bytes, size_t size)
{
    MemoryFile file = {.descriptor = memfd_create("test", 0)};
    if (file.descriptor < 0 || write(file.descriptor, bytes, size) != (ssize_t)size)
        abort();
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.descriptor);
    return file;
}

void memory_file_close(MemoryFile *file)
{
    if (close(file->descriptor) != 0)
        abort();
}

static void record(void *context, DiagnosticKind kind, long line, const char *text)
{
    Said *said = context;
    size_t used = strlen(said->text);
    snprintf(said->text + used, sizeof said->text - used, "%ld: %s\n", line, text);
    ++*(kind == DIAGNOSTIC_ERROR ? &said->errors : &said->warnings);
}

Diagnostics said_diagnostics(Said *said)
{
    *said = (Said){0};
    return (Diagnostics){said, record};
}

Error model_of_text(const char *text, bool relax_integrality, Said *said, Model *model)
{
    MemoryFile file = memory_file(text, strlen(text));
    Diagnostics diagnostics = said_diagnostics(said);
    Error error =
        model_read(file.path, &(ReadOptions){.relax_integrality = relax_integrality}, &diagnostics, model);
    memory_file_close(&file);
    return error;
}

static bool vectors_equal(int n, const double *a, const double *b)
{
    for (int k = 0; k < n; k++)
        if (a[k] != b[k])
            return false;
    return true;
}

static bool matrices_equal(const Sparse *a, const Sparse *b)
{
    return memcmp(a->start, b->start, (a->cols + 1UL) * sizeof(int)) == 0 &&
           memcmp(a->index, b->index, sparse_count(a) * sizeof(int)) == 0 &&
           vectors_equal(sparse_count(a), a->value, b->value);
}

static bool names_equal(const Names *a, const Names *b)
{
    for (int k = 0; k < names_count(a); k++)
        if (strcmp(names_get(a, k), names_get(b, k)) != 0)
            return false;
    return true;
}

static bool discretes_equal(int n, const Discrete *a, const Discrete *b)
{
    bool equal = a->set_count == b->set_count && a->member_count == b->member_count &&
                 a->indicator_count == b->indicator_count;
    for (int j = 0; j < n; j++)
        equal &= discrete_type(a, j) == discrete_type(b, j);
    for (int s = 0; equal && s < a->set_count; s++)
        equal = a->sets[s].order == b->sets[s].order && a->sets[s].count == b->sets[s].count;
    for (int k = 0; equal && k < a->member_count; k++)
        equal = a->members[k].column == b->members[k].column && a->members[k].weight == b->members[k].weight;
    for (int k = 0; equal && k < a->indicator_count; k++) {
        equal = false;
        for (const Indicator *own = &a->indicators[k], *other = b->indicators;
             other < b->indicators + b->indicator_count; other++)
            equal |= own->row == other->row && own->column == other->column && own->value == other->value;
    }
    return equal;
}

bool models_equal(const Model *a, const Model *b)
{
    const Problem *p = &a->problem, *q = &b->problem;
    return p->m == q->m && p->n == q->n && a->sense == b->sense && p->constant == q->constant &&
           discretes_equal(p->n, &a->discrete, &b->discrete) && strcmp(a->name, b->name) == 0 &&
           names_equal(a->rows, b->rows) && names_equal(a->columns, b->columns) &&
           matrices_equal(&p->a, &q->a) && matrices_equal(&p->q, &q->q) && vectors_equal(p->n, p->c, q->c) &&
           vectors_equal(p->n, p->col_lo, q->col_lo) && vectors_equal(p->n, p->col_up, q->col_up) &&
           vectors_equal(p->m, p->row_lo, q->row_lo) && vectors_equal(p->m, p->row_up, q->row_up);
}

bool model_round_trips_as(const Model *model, const char *suffix)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        abort();
    Error error = model_write(stream, suffix, NULL, model, NULL);
    fclose(stream);
    MemoryFile file = memory_file(text, size);
    Model copy = {0};
    bool same = error == ERROR_INPUT ||
                (!model_read(file.path, &(ReadOptions){0}, NULL, &copy) && models_equal(model, &copy));
    model_free(&copy);
    memory_file_close(&file);
    free(text);
    return same;
}

bool model_round_trips(const Model *model)
{
    return model_round_trips_as(model, ".mps") && model_round_trips_as(model, ".lp");
}

/* What a reader has to say about a model file. It is kept until the reading ends, since another way to read
 * the file may yet succeed. */
#ifndef CQP_IO_MODEL_REMARKS_H
#define CQP_IO_MODEL_REMARKS_H

#include "io/model/builder.h"
#include "io/model/read_options.h"
#include "io/stream/diagnostics.h"
#include "io/stream/lines.h"

#define SEVERAL_OBJECTIVES "the model has several objectives; keep one, or add them up with weights"

enum {
    REMARK_SIZE = 960,
    WARNINGS_PER_KIND = 5,
};

typedef enum {
    WARN_FREE_ROW,
    WARN_REPEATED_COEFFICIENT,
    WARN_REPEATED_SIDE,
    WARN_RANGE_ON_FREE_ROW,
    WARN_OTHER_SET,
    WARN_LATE_COLUMN,
    WARN_UNUSED_COLUMN,
    WARN_ODD_NAME,
    WARN_REPEATED_LABEL,
    WARN_CONSTANT,
    WARN_REPEATED_BOUND,
    WARN_NEGATIVE_UPPER,
    WARN_REPEATED_QUADRATIC,
    WARN_MIRROR_ENTRY,
    WARN_RELAXED,
    WARN_AFTER_END,
    WARN_SENSE,
    WARN_ODD_SPACE,
    WARN_KINDS,
} WarningKind;

typedef struct {
    long line;
    char *text;
} Remark;

/* The settings, the warnings and the error of one reading. {0} is empty. */
typedef struct {
    const ReadOptions *options;
    bool inner_spaces_separate; /* a special space inside a word is a blank, and no part of a name */
    bool has_inner_space;       /* there was one */
    long lines_read;            /* before the error */
    const Line *line;           /* being read; may be NULL */
    long line_number;           /* that the next remark names */
    Remark warnings[WARN_KINDS * WARNINGS_PER_KIND];
    int warning_count;
    long kind_count[WARN_KINDS];
    bool warning_lost; /* for want of memory */
    Remark unsupported;
    long error_line;
    char error[REMARK_SIZE];
} Remarks;

void remarks_free(Remarks *remarks);

/* Records why the reading fails, and returns ERROR_INPUT. */
Error remarks_refuse(Remarks *remarks, const char *format, ...) __attribute__((format(printf, 2, 3)));
void remarks_warn(Remarks *remarks, WarningKind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Turns the builder's ERROR_TOO_LARGE into a refusal. `what` is a plural, such as "rows". */
Error remarks_limit(Remarks *remarks, Error error, const char *what, int limit);

/* Records the first reason why cqp cannot solve the model. */
Error remarks_unsupported(Remarks *remarks, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* With --relax-integrality, warns of a part that this drops. */
void remarks_leave_out(Remarks *remarks, const char *text);

/* Makes row i hold only if column j has this value. */
Error remarks_add_indicator(Remarks *remarks, Builder *builder, Index i, Index j, double value);

/* Calls spaces_to_blanks, with a warning. */
void remarks_blank_spaces(Remarks *remarks, Line *line);

/* Calls builder_finish, with the file's sense unless the options have one, and records in the model why it is
 * unsupported. It relaxes the model if the options say so, and else refuses faulty sets and indicators. */
Error remarks_finish(Remarks *remarks, Builder *builder, int sense, Model *model);

/* Reports the error if there is one, else the warnings. */
void remarks_report(const Remarks *remarks, const Diagnostics *diagnostics);

#endif

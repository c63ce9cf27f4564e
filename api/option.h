/* One option: its long name, what it accepts, and the field that it sets. */
#ifndef CQP_API_OPTION_H
#define CQP_API_OPTION_H

#include <stdbool.h>
#include <stddef.h>

enum {
    COMPLAINT_SIZE = 320
};

/* The first mistake among some options. */
typedef struct {
    const char *dashes;        /* that stand before the name of an option; NULL for none */
    char text[COMPLAINT_SIZE]; /* empty if there is none */
} Complaint;

/* Records a mistake, unless there is an earlier one. Returns false. */
bool complain(Complaint *complaint, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline const char *complaint_dashes(const Complaint *complaint)
{
    return complaint->dashes ? complaint->dashes : "";
}

/* What an option accepts, and the type of the field that it sets. */
typedef enum {
    OPTION_FLAG,     /* bool; takes no value */
    OPTION_TEXT,     /* const char *, not empty */
    OPTION_INT,      /* int, from min to max */
    OPTION_LONG,     /* long, from min to max */
    OPTION_REAL,     /* double, from min to max */
    OPTION_POSITIVE, /* double, finite and above zero */
    OPTION_SIZE,     /* long: bytes, from "500M" or "2G"; a bare number is megabytes */
    OPTION_SWITCH,   /* bool: true for the first word of `value`, as in "on|off" */
    OPTION_CHOICE,   /* an enum: the place of the word in `value`, as in "auto|free|fixed" */
    OPTION_CUSTOM,   /* whatever `parse` stores */
} OptionKind;

typedef struct {
    const char *name;  /* without dashes; NULL ends a table */
    const char *value; /* as --help shows it; NULL if the option takes none */
    const char *help;  /* at most 52 characters */
    OptionKind kind;
    bool once;     /* a command line may not give it two values; a text never has two */
    size_t offset; /* of the field within the group's values */
    double min, max;
    /* False if the text is not acceptable. It may complain of that itself. */
    bool (*parse)(Complaint *complaint, const char *text, void *field);
    const char *methods; /* as in "pc|long-step", for an option that only these methods have */
} Option;

/* Sets the option's field within `values` from the text, which a flag does not read. False if it is refused.
 */
bool option_store(const Option *option, const char *text, void *values, Complaint *complaint);

/* The field as a number: a choice by its place, a switch likewise. 0 for a text or a custom option. */
double option_number(const Option *option, const void *values);

/* 1 for "on", "true" or "1", 0 for their opposites, and else -1. */
int option_truth(const char *text);

/* The place of `text` among "first|second|third", or -1. */
int option_word_index(const char *words, const char *text);

#endif

#include "io/model/nl/expression.h"

#include "io/model/nl/operators.h"
#include "linalg/system/growth.h"

#include <stdlib.h>

typedef struct NlDefined {
    NlValue value;
    bool known;
} NlDefined;

/* Defined variables come in any order. They are kept in pages, so that a false count in the header takes no
 * memory. */
enum {
    PAGE = 1024
};

typedef struct NlPending {
    int code, count;
    size_t first; /* of its operands among the values */
} NlPending;

void nl_expressions_free(NlExpressions *expressions)
{
    nl_graph_free(&expressions->graph);
    for (int page = 0; expressions->defined && page <= expressions->defined_count / PAGE; page++)
        free(expressions->defined[page]);
    free(expressions->defined);
    free(expressions->pending);
    free(expressions->values);
}

static void push_value(NlExpressions *expressions, NlValue value)
{
    if (GROW(expressions->values, expressions->value_room, expressions->value_count + 1))
        expressions->values[expressions->value_count++] = value;
    else
        nl_fail(expressions->scanner, ERROR_MEMORY);
}

static void read_operator(NlExpressions *expressions)
{
    NlScanner *scanner = expressions->scanner;
    long code = nl_integer(scanner, scanner->encoding.operator_size);
    int count = nl_operand_count(code);
    if (count == NL_LIST || count == NL_PIECES) {
        nl_record(scanner);
        count = (count == NL_PIECES ? 2 : 1) * nl_index(scanner, BUILDER_MAX_ENTRIES, "a count of operands");
        if (count == 0)
            nl_refuse(scanner, "an operator has no operands");
    }
    if (count == NL_UNKNOWN)
        nl_refuse(scanner, "no operator has the number %ld", code);
    if (expressions->pending_count == NL_MAX_DEPTH && !scanner->error)
        scanner->error = remarks_limit(scanner->remarks, ERROR_TOO_LARGE, "nested operators", NL_MAX_DEPTH);
    if (GROW(expressions->pending, expressions->pending_room, expressions->pending_count + 1))
        expressions->pending[expressions->pending_count++] =
            (NlPending){(int)code, count, expressions->value_count};
    else
        nl_fail(scanner, ERROR_MEMORY);
}

/* The slot of defined variable k; NULL if memory runs out. */
static NlDefined *defined_at(NlExpressions *expressions, int k)
{
    if (!expressions->defined)
        expressions->defined = calloc(expressions->defined_count / PAGE + 1UL, sizeof(NlDefined *));
    NlDefined **page = expressions->defined ? &expressions->defined[k / PAGE] : NULL;
    if (page && !*page)
        *page = calloc(PAGE, sizeof **page);
    if (page && *page)
        return *page + k % PAGE;
    nl_fail(expressions->scanner, ERROR_MEMORY);
    return NULL;
}

/* Reads the number of a variable: the columns come first, and then the defined variables. */
static NlValue read_variable(NlExpressions *expressions)
{
    int columns = expressions->graph.columns;
    int k = nl_index(expressions->scanner, columns + expressions->defined_count, "a variable");
    if (k < columns)
        return nl_column(k);
    const NlDefined *defined = defined_at(expressions, k - columns);
    if (defined && defined->known)
        return defined->value;
    nl_refuse(expressions->scanner, "variable %d is used before it is defined", k);
    return nl_nonlinear();
}

static NlValue read_operand(NlExpressions *expressions, int key)
{
    NlScanner *scanner = expressions->scanner;
    switch (key) {
    case 'v':
        return read_variable(expressions);
    case 'n':
        return nl_constant(nl_real(scanner));
    case 's':
        return nl_constant((double)nl_integer(scanner, sizeof(int16_t)));
    case 'l':
        return nl_constant((double)nl_integer(scanner, sizeof(int32_t)));
    case 'h':
        nl_string(scanner, (char[1]){0}, 1);
        return nl_nonlinear();
    default:
        nl_refuse(scanner, "expected an operator, a number or a variable");
        return nl_nonlinear();
    }
}

/* Replaces the operands of each operator that has them all by its value. */
static void reduce(NlExpressions *expressions)
{
    for (; expressions->pending_count > 0 && !expressions->scanner->error; expressions->pending_count--) {
        NlPending top = expressions->pending[expressions->pending_count - 1];
        if (expressions->value_count < top.first + top.count)
            return;
        NlValue *operands = expressions->values + top.first;
        operands[0] = nl_apply(&expressions->graph, top.code, operands, top.count);
        expressions->value_count = top.first + 1;
    }
}

/* Sums the values, and clears them. */
static NlValue conclude(NlExpressions *expressions)
{
    NlScanner *scanner = expressions->scanner;
    NlValue sum = nl_sum(&expressions->graph, expressions->values, expressions->value_count);
    expressions->value_count = 0;
    if (!scanner->error)
        scanner->error =
            remarks_limit(scanner->remarks, expressions->graph.error, "terms", BUILDER_MAX_ENTRIES);
    return sum;
}

static void push_expression(NlExpressions *expressions)
{
    do {
        int key = nl_key(expressions->scanner, false);
        if (key == 'o')
            read_operator(expressions);
        else
            push_value(expressions, read_operand(expressions, key));
        reduce(expressions);
    } while (expressions->pending_count > 0 && !expressions->scanner->error);
}

static void push_terms(NlExpressions *expressions, int count)
{
    NlScanner *scanner = expressions->scanner;
    for (int k = 0; k < count && !scanner->error; k++) {
        nl_record(scanner);
        NlValue variable = read_variable(expressions);
        push_value(expressions, nl_product(&expressions->graph, nl_constant(nl_real(scanner)), variable));
    }
}

NlValue nl_read_expression(NlExpressions *expressions)
{
    push_expression(expressions);
    return conclude(expressions);
}

NlValue nl_read_terms(NlExpressions *expressions, int count)
{
    push_terms(expressions, count);
    return conclude(expressions);
}

void nl_read_definition(NlExpressions *expressions)
{
    NlScanner *scanner = expressions->scanner;
    int columns = expressions->graph.columns, end = columns + expressions->defined_count;
    int k = nl_index(scanner, end, "a defined variable"),
        count = nl_index(scanner, end + 1L, "a count of terms");
    nl_integer(scanner, scanner->encoding.integer_size); /* who uses it */
    NlDefined *defined = k < columns || scanner->error ? NULL : defined_at(expressions, k - columns);
    if (!defined || defined->known)
        nl_refuse(scanner, "variable %d is defined twice", k);
    push_terms(expressions, count);
    push_expression(expressions);
    NlValue value = conclude(expressions);
    if (defined)
        *defined = (NlDefined){value, true};
}

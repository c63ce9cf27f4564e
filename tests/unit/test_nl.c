/* A .nl file reads as the functions that it states, or is refused. */
#include "io/model/nl/expression.h"
#include "io/model/read.h"
#include "io/stream/text.h"
#include "linalg/random.h"
#include "tests/support/files.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <stdlib.h>

enum {
    COLUMNS = 4,
    DEFINED = 5,
    POINTS = 3,
    NOT_POLYNOMIAL = 1000, /* as a degree */
};

/* An expression's values at the points, a bound on the terms that make them up, and its degree by its form.
 */
typedef struct {
    double at[POINTS], size;
    int degree;
} Values;

/* Writes a random model in one of the forms, and evaluates what it writes. */
typedef struct {
    Random random;
    FILE *stream;
    char form;
    bool big_endian;
    Values variables[COLUMNS + DEFINED];
    int known;
} Author;

static void put_bits(const Author *author, uint64_t bits, int size)
{
    for (int k = 0; k < size; k++)
        fputc((int)(bits >> 8 * (author->big_endian ? size - 1 - k : k) & 0xff), author->stream);
}

/* One record. `fields` has i for an integer, o for an operator, s for a short and d for a real number. */
static void put(const Author *author, const char *key, const char *fields, const double *values)
{
    fputs(key, author->stream);
    for (int k = 0; fields[k]; k++) {
        uint64_t bits;
        memcpy(&bits, &values[k], sizeof bits);
        int size = fields[k] == 's' || (fields[k] == 'o' && author->form != 'b') ? 2
                   : author->form == 'h'                                         ? 8
                                                                                 : 4;
        if (author->form == 'g')
            fprintf(author->stream, "%s%.17g", k > 0 || text_is_digit(key[0]) ? " " : "", values[k]);
        else if (fields[k] == 'd')
            put_bits(author, bits, sizeof bits);
        else
            put_bits(author, (uint64_t)(long)values[k], size);
    }
    fputs(author->form == 'g' ? "\n" : "", author->stream);
}

#define PUT(key, fields, ...) put(author, key, fields, (const double[]){__VA_ARGS__})

static Values constant(double value)
{
    return (Values){{value, value, value}, fabs(value), 0};
}

static Values put_number(const Author *author, double value)
{
    PUT(value == floor(value) && value < 0.0 ? "s" : "n", value == floor(value) && value < 0.0 ? "s" : "d",
        value);
    return constant(value);
}

static double random_number(Author *author)
{
    return random_below(&author->random, 2) ? random_below(&author->random, 7) - 3
                                            : random_between(&author->random, -2.0, 2.0);
}

static Values plus(Values a, double factor, Values b)
{
    for (int p = 0; p < POINTS; p++)
        a.at[p] += factor * b.at[p];
    a.size += fabs(factor) * b.size;
    a.degree = a.degree > b.degree ? a.degree : b.degree;
    return a;
}

static Values times(Values a, Values b)
{
    for (int p = 0; p < POINTS; p++)
        a.at[p] *= b.at[p];
    a.size *= b.size;
    a.degree = a.degree + b.degree < NOT_POLYNOMIAL ? a.degree + b.degree : NOT_POLYNOMIAL;
    return a;
}

static Values applied(double (*function)(double), Values a)
{
    for (int p = 0; p < POINTS; p++)
        a.at[p] = function(a.at[p]);
    a.size += fabs(a.at[0]) * (1.0 + a.size);
    a.degree = a.degree > 0 ? NOT_POLYNOMIAL : 0;
    return a;
}

static Values put_expression(Author *author, int depth);

static Values put_operation(Author *author, int code, int depth)
{
    PUT("o", "o", code);
    int count = code == 54 ? 3 + random_below(&author->random, 2) : 2;
    if (code == 54)
        PUT("", "i", count);
    Values value = put_expression(author, depth);
    if (code == 0 || code == 1 || code == 54) {
        while (--count > 0)
            value = plus(value, code == 1 ? -1.0 : 1.0, put_expression(author, depth));
        return value;
    }
    if (code == 5) {
        int power =
            (int)put_number(author, (const int[]){0, 1, 2, 2, 2, 3}[random_below(&author->random, 6)]).at[0];
        Values product = constant(1.0);
        product.degree = value.degree > 2 ? NOT_POLYNOMIAL : 0;
        while (power-- > 0)
            product = times(product, value);
        return product;
    }
    return code == 2 ? times(value, put_expression(author, depth))
           : code == 3
               ? times(value,
                       constant(1.0 / put_number(author, 0.5 + random_below(&author->random, 4)).at[0]))
           : code == 16 ? plus(constant(0.0), -1.0, value)
           : code == 77 ? times(value, value)
                        : applied(code == 15   ? fabs
                                  : code == 41 ? sin
                                  : code == 49 ? atan
                                               : tanh,
                                  value);
}

static Values put_expression(Author *author, int depth)
{
    static const int CODES[] = {0, 0, 0, 0, 1, 1, 54, 54, 2, 2, 3, 3, 5, 16, 16, 77};
    static const int FUNCTIONS[] = {15, 37, 41, 49};
    Random *random = &author->random;
    if (depth > 0 && random_below(random, 4) > 0)
        return put_operation(author,
                             random_below(random, 25)
                                 ? CODES[random_below(random, sizeof CODES / sizeof *CODES)]
                                 : FUNCTIONS[random_below(random, 4)],
                             depth - 1);
    if (random_below(random, 2))
        return put_number(author, random_number(author));
    int k = random_below(random, author->known);
    PUT("v", "i", k);
    return author->variables[k];
}

static Values put_terms(Author *author, int count, int variables)
{
    Values sum = constant(0.0);
    for (int k = 0; k < count; k++) {
        int j = random_below(&author->random, variables);
        double coefficient = random_number(author);
        PUT("", "id", j, coefficient);
        sum = plus(sum, coefficient, author->variables[j]);
    }
    return sum;
}

/* One row, with the side 0, and the objective. */
static void put_model(Author *author, Values *row, Values *objective)
{
    fprintf(author->stream,
            "%c3 1 1 0\n %d 1 1 0 0\n 1 1\n 0 0\n 0 0 0\n 0 0 %d 1\n 0 0 0 0 0\n 2 2\n 0 0\n %d 0 0 0 0\n",
            author->form, COLUMNS, 1 + author->big_endian, DEFINED);
    for (author->known = 0; author->known < COLUMNS; author->known++) {
        author->variables[author->known] = (Values){.size = 2.0, .degree = 1};
        for (int p = 0; p < POINTS; p++)
            author->variables[author->known].at[p] = random_between(&author->random, -2.0, 2.0);
    }
    for (; author->known < COLUMNS + DEFINED; author->known++) {
        int count = random_below(&author->random, 3);
        PUT("V", "iii", author->known, count, 0);
        Values linear = put_terms(author, count, author->known);
        author->variables[author->known] = plus(linear, 1.0, put_expression(author, 2));
    }
    PUT("C", "i", 0);
    *row = put_expression(author, 1);
    PUT("O", "ii", 0, random_below(&author->random, 2));
    *objective = put_expression(author, 3);
    PUT("r", "", 0);
    PUT("1", "d", 0);
    PUT("b", "", 0);
    for (int j = 0; j < COLUMNS; j++)
        PUT("3", "", 0);
    PUT("J", "ii", 0, 2);
    *row = plus(*row, 1.0, put_terms(author, 2, COLUMNS));
    PUT("G", "ii", 0, 2);
    *objective = plus(*objective, 1.0, put_terms(author, 2, COLUMNS));
}

static void expect_values(const Model *model, const Author *author, Values row, Values objective)
{
    const Problem *problem = &model->problem;
    for (int p = 0; p < POINTS; p++) {
        double x[COLUMNS], qx[COLUMNS], ax, value = problem->constant;
        for (int j = 0; j < COLUMNS; j++)
            x[j] = author->variables[j].at[p];
        sparse_multiply(&problem->q, x, qx);
        sparse_multiply(&problem->a, x, &ax);
        for (int j = 0; j < COLUMNS; j++)
            value += x[j] * (problem->c[j] + qx[j] / 2.0);
        ck_assert_double_eq_tol(model->sense * value, objective.at[p], 1e-13 * (1.0 + objective.size));
        ck_assert_double_eq_tol(ax - problem->row_up[0], row.at[p], 1e-13 * (1.0 + row.size));
    }
}

START_TEST(a_random_model_equals_direct_evaluation_or_is_refused)
{
    int quadratic = 0, refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
        char *bytes;
        size_t size;
        Author author = {
            {1500UL * _i + trial}, open_memstream(&bytes, &size), "gbzh"[_i], .big_endian = trial % 2};
        Values row, objective;
        put_model(&author, &row, &objective);
        fclose(author.stream);
        MemoryFile file = memory_file(bytes, size);
        Said said;
        Diagnostics diagnostics = said_diagnostics(&said);
        Model model;
        ck_assert_msg(!model_read(file.path, &(ReadOptions){0}, &diagnostics, &model), "%s", said.text);
        if (model.unsupported)
            ck_assert_msg(row.degree > 1 || objective.degree > 2, "trial %d: %s", trial, model.unsupported);
        else
            expect_values(&model, &author, row, objective);
        refused += model.unsupported != NULL;
        quadratic += !model.unsupported && !problem_is_linear(&model.problem);
        model_free(&model);
        memory_file_close(&file);
        free(bytes);
    }
    ck_assert(quadratic > 0 && refused > 0);
}
END_TEST

/* Lines 1 to 10 of a model with two free columns and a row <= 0, and its last ones. */
#define HEADER(objectives, defined)                                                                          \
    "g3 1 1 0\n 2 1 " #objectives " 0 0\n 1 1\n 0 0\n 2 2 2\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n " #defined   \
    " 0 0 0 0\n"
#define SIDES "r\n1 0\nb\n3\n3\n"
#define NL(defined, row, objective) HEADER(1, 2) defined "C0\n" row "O0 0\n" objective SIDES
#define OBJECTIVE(expression) NL("", "n0\n", expression)
#define LP(row, objective)                                                                                   \
    "Min\n 0 _svar[1] + 0 _svar[2] + " objective "\nst\n _scon[1]: " row                                     \
    "\nBounds\n _svar[1] free\n _svar[2] free\nEnd\n"
#define TIMES_X(factor, value)                                                                               \
    {                                                                                                        \
        OBJECTIVE("o2\nv0\n" factor), LP("<= 0", #value " _svar[1]")                                         \
    }
#define SQUARE(expression) "o5\n" expression "n2\n"
#define TENTHS(first, second)                                                                                \
    "o54\n2\no2\nn0." #first "\n" SQUARE("v0\n") "o2\nn0." #second "\n" SQUARE("v0\n")

static const char *const SAME[][2] = {
    {NL("V2 1 0\n0 -12\n" SQUARE("v0\n"), "n0\n", "o0\n" SQUARE("v0\n") "v2\n"),
     LP("<= 0", "- 12 _svar[1] + [ 4 _svar[1] ^ 2 ] / 2")},
    {NL("", "o1\n" SQUARE("o0\nv0\nn-6\n") SQUARE("v0\n"), "n1\n"), LP("- 12 _svar[1] <= -36", "1")},
    {NL("", "o1\n" TENTHS(1, 2) TENTHS(2, 1), "n1\n"), LP("<= 0", "1")},
    {NL("V2 0 0\no44\nv0\n", "n0\n", "v1\n"), LP("<= 0", "_svar[2]")},
    {OBJECTIVE("\n# a remark\n  o2\t#*\nv0\nl3\n") "x1\n0 5\nd1\n0 2\nS0 1 priority\n0 3\nk1\n0\n\n",
     LP("<= 0", "3 _svar[1]")},
    TIMES_X("o39\nn9\n", 3),
    TIMES_X("o13\nn2.5\n", 2),
    TIMES_X("o42\nn100\n", 2),
    TIMES_X("o5\nn2\nn3\n", 8),
    TIMES_X("o4\nn7\nn4\n", 3),
    TIMES_X("o55\nn-7\nn2\n", -3),
    TIMES_X("o6\nn7\nn4\n", 3),
    TIMES_X("o11\n3\nn7\nn4\nn5\n", 4),
    TIMES_X("o12\n3\nn4\nn7\nn5\n", 7),
    TIMES_X("o35\no22\nn1\nn1\no44\nv1\nn5\n", 5),
    TIMES_X("o35\no21\no23\nn1\nn1\no30\nn1\nn2\nn6\no3\nn1\nn0\n", 6),
};

START_TEST(an_expression_gives_its_coefficients)
{
    Said said;
    Model nl, lp;
    ck_assert_msg(model_of_text(SAME[_i][1], false, &said, &lp) == ERROR_NONE, "%s", said.text);
    ck_assert_msg(model_of_text(SAME[_i][0], false, &said, &nl) == ERROR_NONE, "%s", said.text);
    ck_assert(!nl.unsupported && said.warnings == 0 && models_equal(&nl, &lp));
    model_free(&nl);
    model_free(&lp);
}
END_TEST

static const char *const UNSUPPORTED[][2] = {
    {OBJECTIVE(SQUARE(SQUARE("o0\nv0\nv1\n"))), "neither linear nor quadratic"},
    {OBJECTIVE(SQUARE("o44\nv0\n")), "neither linear nor quadratic"},
    {OBJECTIVE(SQUARE("o43\nv0\n")), "neither linear nor quadratic"},
    {OBJECTIVE(SQUARE("o13\nv0\n")), "neither linear nor quadratic"},
    {OBJECTIVE("o3\nv0\nv1\n"), "neither linear nor quadratic"},
    {OBJECTIVE("o5\nn2\nv0\n"), "neither linear nor quadratic"},
    {OBJECTIVE("o35\no22\nv0\nn1\nv0\nv1\n"), "neither linear nor quadratic"},
    {OBJECTIVE("o64\n2\nn-1\nn0\nn1\nv0\n"), "neither linear nor quadratic"},
    {OBJECTIVE("o61\n2\nh3:a b\no65\nv0\nh1:a\nh1:b\n"), "neither linear nor quadratic"},
    {NL("V2 0 0\no44\nv0\nV3 1 0\n2 1\nn0\n", "n0\n", "v3\n"), "neither linear nor quadratic"},
    {NL("", "o2\nv0\nv1\n", "n0\n"), "row '_scon[1]' is not linear"},
    {HEADER(2, 0) "C0\nn0\nO0 0\nv0\nO1 0\nv1\n" SIDES, "several objectives"},
};

START_TEST(other_functions_are_unsupported)
{
    Said said;
    Model model;
    ck_assert_msg(model_of_text(UNSUPPORTED[_i][0], false, &said, &model) == ERROR_NONE, "%s", said.text);
    ck_assert(model.unsupported && strstr(model.unsupported, UNSUPPORTED[_i][1]));
    model_free(&model);
}
END_TEST

START_TEST(suffixes_give_the_sets)
{
    Said said;
    Model model;
    ck_assert_msg(!model_of_text(OBJECTIVE("v0\n") "S0 2 sosno\n0 -4\n1 -4\nS4 2 ref\n0 2.5\n1 1\n", false,
                                 &said, &model),
                  "%s", said.text);
    const Discrete *discrete = &model.discrete;
    ck_assert(discrete->set_count == 1 && discrete->sets[0].order == 2 && discrete->member_count == 2);
    ck_assert(discrete->members[0].column == 1 && discrete->members[1].weight == 2.5);
    model_free(&model);
}
END_TEST

#define DAMAGED ": the .nl file is damaged: "

static const char *const MALFORMED[][2] = {
    {NL("V2 0 0\no0\nv2\nv0\n", "n0\n", "v2\n"), "13" DAMAGED "variable 2 is used before it is defined"},
    {NL("V2 0 0\nv0\nV2 0 0\nv1\n", "n0\n", "v2\n"), "13" DAMAGED "variable 2 is defined twice"},
    {OBJECTIVE("v4\n"), "14" DAMAGED "4 is out of range for a variable"},
    {OBJECTIVE("o7\nv0\n"), "14" DAMAGED "no operator has the number 7"},
    {OBJECTIVE("o54\n0\n"), "15" DAMAGED "an operator has no operands"},
    {OBJECTIVE("n1,5\n"), "14" DAMAGED "expected a number, not '1,5'"},
    {OBJECTIVE("n1 5\n"), "14" DAMAGED "expected the end of the line, not '5'"},
    {OBJECTIVE("o0\nv0\n"), "16" DAMAGED "expected an operator, a number or a variable"},
    {OBJECTIVE("o3\nv0\nn0\n"), "13: the objective has a coefficient that is no finite number"},
    {NL("", "o0\nv0\no43\nn-1\n", "n0\n"), "11: row '_scon[1]' has a constant that is no finite number"},
    {OBJECTIVE("v0\n") "C0\nv1\n", "20" DAMAGED "a segment of a row or an objective comes twice"},
    {HEADER(1, 0) "C0\nn0\n" SIDES, "0" DAMAGED "a row or the objective has no expression"},
    {HEADER(1, 600000000) SIDES, "10: too many defined variables"},
};

START_TEST(a_malformed_file_is_refused_at_its_line)
{
    Said said;
    Model model;
    ck_assert_int_eq(model_of_text(MALFORMED[_i][0], false, &said, &model), ERROR_INPUT);
    ck_assert_msg(said.errors == 1 && strncmp(said.text, MALFORMED[_i][1], strlen(MALFORMED[_i][1])) == 0,
                  "%s", said.text);
}
END_TEST

/* The objective of `columns` free columns is what `write` writes. */
static Error read_large(int columns, void (*write)(FILE *stream, int count), int count, Said *said,
                        Model *model)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    fprintf(stream, "g3 1 1 0\n %d 0 1\n 0 1\n 0 0\n 0 0\n 0 0\n 0 0\n 0 0\n 0 0\n %d 0 0 0 0\nb\n", columns,
            columns);
    for (int j = 0; j < columns; j++)
        fputs("3\n", stream);
    write(stream, count);
    fclose(stream);
    Error error = model_of_text(text, false, said, model);
    free(text);
    return error;
}

/* v[j] = x[j] + (v[j - 1] + v[j - 1]) / 2: written out, the last would have 2^count terms. */
static void write_running_sum(FILE *stream, int count)
{
    fprintf(stream, "V%d 0 0\nv0\n", count);
    for (int j = 1; j < count; j++)
        fprintf(stream, "V%d 1 0\n%d 1\no3\no0\nv%d\nv%d\nn2\n", count + j, j, count + j - 1, count + j - 1);
    fprintf(stream, "O0 0\nv%d\n", 2 * count - 1);
}

static void write_negations(FILE *stream, int count)
{
    fputs("O0 0\n", stream);
    for (int k = 0; k < count; k++)
        fputs("o16\n", stream);
    fputs("v0\n", stream);
}

static void write_square_of_sum(FILE *stream, int count)
{
    fprintf(stream, "O0 0\no77\no54\n%d\n", count);
    for (int j = 0; j < count; j++)
        fprintf(stream, "v%d\n", j);
}

START_TEST(long_chains_are_read_and_limits_are_named)
{
    const int n = 100000;
    Said said;
    Model model;
    ck_assert_msg(read_large(n, write_running_sum, n, &said, &model) == ERROR_NONE, "%s", said.text);
    for (int j = 0; j < n; j += n / 10)
        ck_assert(model.problem.c[j] == 1.0);
    model_free(&model);
    ck_assert(read_large(1, write_negations, 10 * n + 1, &said, &model) == ERROR_NONE &&
              model.problem.c[0] == -1.0);
    model_free(&model);
    ck_assert_int_eq(read_large(1, write_negations, NL_MAX_DEPTH + 1, &said, &model), ERROR_INPUT);
    ck_assert_msg(strstr(said.text, "too many nested operators"), "%s", said.text);
    ck_assert_int_eq(read_large(n, write_square_of_sum, n, &said, &model), ERROR_INPUT);
    ck_assert_msg(strstr(said.text, "too many coefficients"), "%s", said.text);
}
END_TEST

#define COUNT(cases) (int)(sizeof(cases) / sizeof *(cases))

DEFINE_SUITE(nl)
{
    tcase_add_loop_test(tests, a_random_model_equals_direct_evaluation_or_is_refused, 0, 4);
    tcase_add_loop_test(tests, an_expression_gives_its_coefficients, 0, COUNT(SAME));
    tcase_add_loop_test(tests, other_functions_are_unsupported, 0, COUNT(UNSUPPORTED));
    tcase_add_loop_test(tests, a_malformed_file_is_refused_at_its_line, 0, COUNT(MALFORMED));
    tcase_add_test(tests, long_chains_are_read_and_limits_are_named);
    tcase_add_test(tests, suffixes_give_the_sets);
}

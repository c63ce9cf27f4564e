/* Each point of docs/mps.md, and numbers as text. */
#include "io/model/mps_write.h"
#include "io/model/read.h"
#include "io/stream/number.h"
#include "linalg/random.h"
#include "tests/support/files.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Lines 1 to 6 of most cases. */
#define HEAD "ROWS\n N C\n L R\nCOLUMNS\n X C 1 R 2\n Y R 3\n"
#define END "ENDATA\n"

/* Each file must give the model of a plainer one, with this warning or none. */
static const struct {
    const char *odd, *plain, *warning;
} SAME[] = {
    {"rows\n n C\n l R\n\n* note\ncolumns\n\tX\tC\t+1.\tR\t.2D1 $ note\n Y R 30e-1\nendata", HEAD END, NULL},
    {"\xef\xbb\xbfROWS\r\n N C\r\n L R  \r\nCOLUMNS\r X C 1 R 2\r\n Y R 3\r\nENDATA\r\n", HEAD END, NULL},
    {"ROWS\n N  C\n L  R\nCOLUMNS\n    X         C         1\n              R         2\n    Y         R     "
     "    3\n" END,
     HEAD END, NULL},
    {"ROWS\n N C\nLAZYCONS\n L R\nCOLUMNS\n X C 1 R 2\n Y R 3 C 0\n" END, HEAD END, NULL},
    {"OBJSENSE MAXIMIZE\n" HEAD END, "OBJSENSE\n max\n" HEAD END, NULL},
    {"*SENSE:Maximize\n" HEAD END, "OBJSENSE MAX\n" HEAD END, "1: maximising"},
    {"*SENSE:Maximize\nOBJSENSE MIN\n" HEAD END, HEAD END, NULL},
    {"OBJNAME C\nROWS\n N D\n N C\n L R\nCOLUMNS\n X C 1 R 2\n X D 5\n Y R 3\nRHS\n B D 1\n" END, HEAD END,
     "N row 'D' is left out"},
    {HEAD " Y R 9\n" END, HEAD END, "7: repeated coefficient"},
    {HEAD "RHS\n R 4\n R 5\n" END, HEAD "RHS\n B R 4\n" END, "9: repeated right-hand side"},
    {HEAD "RHS\n A R 4\n B R 5\n" END, HEAD "RHS\n B R 4\n" END, "9: RHS set 'B' is left out"},
    {HEAD "RHS\n B R 1e20\n" END, HEAD "RHS\n B R +iNfInItY\n" END, NULL},
    {HEAD "RANGES\n S R -3\nRHS\n B R 4\n" END,
     "ROWS\n N C\n G R\nCOLUMNS\n X C 1 R 2\n Y R 3\nRHS\n R 1\nRANGES\n R 3\n" END, NULL},
    {"ROWS\n N C\n E R\nCOLUMNS\n X C 1 R 2\n Y R 3\nRANGES\n R -3\n" END, HEAD "RANGES\n R 3\n" END, NULL},
    {HEAD "RANGES\n S C 3\n" END, HEAD END, "8: the range of N row"},
    {HEAD "BOUNDS\n UP B X -1\n" END, HEAD "BOUNDS\n MI X\n UP X -1\n" END,
     "8: column 'X' has a negative upper bound"},
    {HEAD "BOUNDS\n UP B X 0\n" END, HEAD "BOUNDS\n FX X 0\n" END, NULL},
    {HEAD "BOUNDS\n FR B X 7\n UP B X 2\n" END, HEAD "BOUNDS\n LO X -1e30\n UP X 2\n" END, NULL},
    {HEAD "BOUNDS\n UP B X 2\n PL B X\n" END, HEAD "BOUNDS\n UP X 2\n" END, "9: repeated bound"},
    {HEAD "BOUNDS\n UP B Z 2\n" END, HEAD " Z C 0\nBOUNDS\n UP Z 2\n" END, "8: column 'Z' is not in COLUMNS"},
    {HEAD " M 'MARKER' 'INTORG'\n Z C 1\n W C 1\n M 'MARKER' 'INTEND'\nBOUNDS\n LO B W 2\n" END,
     HEAD " Z C 1\n W C 1\nBOUNDS\n UP Z 1\n LO W 2\n" END, NULL},
    {HEAD "BOUNDS\n BV B X\n LO B Y 4\n SC B Y 9\n" END, HEAD "BOUNDS\n UP X 1\n UP Y 9\n" END, NULL},
    {"ROWS\n N C\n G I\n L R\nCOLUMNS\n X C 1 R 2\n Y I 1 R 3\nINDICATORS\n IF I X 1\n" END, HEAD END,
     "9: the indicator row 'I'"},
    {HEAD "SOS\n S1 SOS s 1\n X 1\n" END, HEAD END, "7: the special ordered sets"},
    {HEAD "QMATRIX\n X X 2 Y 1\n Y X 1\n" END, HEAD "QSECTION C\n X X 2\n Y X 1\n" END, NULL},
    {HEAD "QUADOBJ\n X Y 1\n Y X 1\n" END, HEAD "QUADOBJ\n X Y 1\n" END, "9: both triangles"},
    {HEAD "QUADOBJ\n X X 1\n X X 2\n" END, HEAD "QUADOBJ\n X X 3\n" END, "9: repeated quadratic entry"},
    {HEAD END "NAME B\nQUADOBJ\n X X 3\n" END, HEAD "QUADOBJ\n X X 3\n" END, "9: QUADOBJ comes after ENDATA"},
    {HEAD END "BOUNDS\n UP B X 1\n", HEAD END, "8: data after ENDATA"},
    {HEAD " Z C -0x1.4p+1 R 0XA\n" END, HEAD " Z C -2.5 R 10\n" END, NULL},
    {HEAD "BOUNDS\n LO B Y 4\n SI B Y 9\n" END, HEAD "BOUNDS\n UP Y 9\n" END, NULL},
    {HEAD "RHS\n C -9e20\n" END, HEAD "RHS\n C -900000000000000000000\n" END, NULL},
    {HEAD " Y\u00a0 C 5\n" END, HEAD " Y C 5\n" END, "7: a no-break or other special space (U+00A0)"},
    {HEAD " Y\xa0 C 5\n" END, HEAD " Y C 5\n" END, "7: a no-break"},
    {HEAD "\u00a0Y\u00a0C\u202f5\n" END, HEAD " Y C 5\n" END, "7: a no-break"},
    {HEAD "BOUNDS\n UP B \u200bY 5\n" END, HEAD "BOUNDS\n UP Y 5\n" END, "(U+200B)"},
    {"ROWS\n N  C\n L  A B\nCOLUMNS\n    X\u00a0\u00a0       A "
     "B\u00a0\u00a0\u00a0\u00a0\u00a0\u00a0\u00a01\n" END,
     "ROWS\n N  C\n L  A B\nCOLUMNS\n    X         A B       1\n" END, "5: a no-break"},
    {"* Format:     Free MPS\n" HEAD END, HEAD END, "1: minimising, but GLPK"},
    {"* Format:     Fixed MPS\nOBJSENSE MIN\n" HEAD END, HEAD END, NULL},
};

START_TEST(a_dialect_gives_the_same_model)
{
    Model odd, plain;
    Said said;
    ck_assert_msg(!model_of_text(SAME[_i].plain, false, &said, &plain) && said.warnings == 0, "%s",
                  said.text);
    ck_assert_msg(!model_of_text(SAME[_i].odd, true, &said, &odd) && !odd.unsupported, "%s", said.text);
    ck_assert(models_equal(&odd, &plain) && model_round_trips(&odd));
    ck_assert_msg(SAME[_i].warning ? strstr(said.text, SAME[_i].warning) != NULL : said.warnings == 0, "%s",
                  said.text);
    model_free(&odd);
    model_free(&plain);
}
END_TEST

/* Lines are scanned in windows, and a field or its blanks may lie across their ends. */
START_TEST(fields_are_found_at_any_place_in_a_line)
{
    char name[160], text[1024];
    memset(name, 'x', sizeof name);
    for (int length = 1; length < 140; length++) {
        snprintf(text, sizeof text, "ROWS\n N C\n L R\nCOLUMNS\n%*s%.*s\tR%*s-7%s" END, _i + 1, "", length,
                 name, 1 + _i * 9, "", _i % 2 ? "\r\n" : "\n");
        Model model;
        Said said;
        ck_assert_msg(!model_of_text(text, false, &said, &model), "%s", said.text);
        ck_assert(names_match(model.columns, 0, name, length) && model.problem.a.value[0] == -7.0);
        model_free(&model);
    }
}
END_TEST

static const struct {
    const char *text, *error;
} MALFORMED[] = {
    {"", "0: the file is empty"},
    {HEAD, "6: the file ends without ENDATA"},
    {HEAD "BONDS\n" END, "7: unknown section 'BONDS'"},
    {HEAD "RHS R 4\n" END, "7: unexpected 'R 4'"},
    {HEAD " Z R 1,5\n" END, "7: '1,5' is not a number"},
    {HEAD " Z R nan\n" END, "7: 'nan' is not a number"},
    {HEAD " Z R 1e999\n" END, "7: the coefficient '1e999' is infinite"},
    {HEAD " Z R 0x1p\n" END, "7: '0x1p' is not a number"},
    {HEAD "RHS\n C inf\n" END, "8: the constant of the objective is infinite"},
    {HEAD " Z S 1\n" END, "7: row 'S' is not declared"},
    {HEAD " X R 1\n" END, "7: column 'X' returns"},
    {HEAD " Z R\n" END, "7: a line of COLUMNS"},
    {HEAD "BOUNDS\n UP B X\n" END, "8: a bound of type UP needs"},
    {HEAD "BOUNDS\n XX B X 1\n" END, "8: unknown bound type"},
    {HEAD "ROWS\n" END, "7: ROWS comes too late"},
    {HEAD "QMATRIX\n X Y 1\n" END, "8: QMATRIX is not symmetric"},
    {HEAD "QUADOBJ\n X Y 1\n Y X 2\n" END, "9: both triangles"},
    {"ROWS\n N C\n L C\n" END, "3: row 'C' is declared twice"},
    {"OBJSENSE\n UP\n" HEAD END, "2: unknown sense"},
    {"OBJNAME R\n" HEAD END, "not an N row"},
    {"ROWS\n N  A B\nCOLUMNS\n    X         A C       1\n" END, "4: row 'A C' is not declared"},
    {"ROWS\n N  A B\nCOLUMNS\n    X         A B       1\nQUADOBJ\n    X                    1   Y 2     "
     "3\n" END,
     "6: the fields do not start"},
    {"ROWS\n N  A B\nCOLUMNS\n    X         A B       1\nQUADOBJ\n    X                    1   YIELD     "
     "3\n" END,
     "6: the fields do not start"},
};

START_TEST(a_malformed_file_is_refused_at_its_line)
{
    Model model;
    Said said;
    ck_assert_int_eq(model_of_text(MALFORMED[_i].text, false, &said, &model), ERROR_INPUT);
    ck_assert_msg(said.errors == 1 && strstr(said.text, MALFORMED[_i].error), "%s", said.text);
}
END_TEST

static const char *const UNSUPPORTED[] = {
    HEAD "QCMATRIX R\n X X 1\n" END,
    HEAD "QSECTION R\n X X 1\n" END,
    HEAD "CSECTION K 0 QUAD\n X\n" END,
    HEAD "PWLOBJ\n" END,
    HEAD "SCENARIOS 1\n NAME dry\nRHS\n B R 2\nNAME wet\nCOLUMNS\n X C 2\n" END,
    ("NAME\nOBJSENSE\n MAX\nROWS\n L R\n L S\n N C 2 1 0 0\n N D 1 1 1e-6 0\nCOLUMNS\n X C 1 D 1\n" END),
};

START_TEST(other_kinds_of_model_are_unsupported)
{
    for (int relax = 0; relax < 2; relax++) {
        Model model;
        Said said;
        ck_assert(!model_of_text(UNSUPPORTED[_i], relax, &said, &model));
        ck_assert(model.unsupported && model.unsupported_line >= 7);
        ck_assert(!model.relaxed);
        model_free(&model);
    }
}
END_TEST

START_TEST(the_numbers_arrive_where_they_belong)
{
    Model model;
    Said said;
    ck_assert(!model_of_text(
        "NAME  my model\nOBJSENSE\n MAX\nROWS\n N  COST\n L  ROW \xc3\xa9\nCOLUMNS\n"
        "    COL 1     COST      1              ROW \xc3\xa9     2\nRHS\n              COST      -7\n"
        "              ROW \xc3\xa9     0.12345678901234567\nQUADOBJ\n    COL 1     COL 1     -4\n" END,
        false, &said, &model));
    const Problem *problem = &model.problem;
    ck_assert_str_eq(model.name, "my model");
    ck_assert_str_eq(names_get(model.columns, 0), "COL 1");
    ck_assert(model.sense == -1.0 && problem->constant == -7.0 && problem->c[0] == -1.0 &&
              problem->q.value[0] == 4.0);
    ck_assert(problem->a.value[0] == 2.0 && problem->row_up[0] == 0.12345678901234567 &&
              problem->row_lo[0] == -INFINITY);
    ck_assert(problem->col_lo[0] == 0.0 && problem->col_up[0] == INFINITY && model_round_trips(&model));
    model_free(&model);
}
END_TEST

START_TEST(names_that_no_format_holds_are_not_written)
{
    Model model;
    Said said;
    ck_assert(!model_of_text("ROWS\n N  A B\nCOLUMNS\n    X         A B       1\nBOUNDS\n"
                             "    FR        B         LONG_COLUMN\n" END,
                             false, &said, &model));
    Diagnostics diagnostics = said_diagnostics(&said);
    ck_assert_int_eq(mps_write(stdout, &model, &diagnostics), ERROR_INPUT);
    ck_assert_ptr_nonnull(strstr(said.text, "'LONG_COLUMN' is too long"));
    model_free(&model);
}
END_TEST

START_TEST(names_whose_pieces_read_as_free_format_are_written_exactly)
{
    static const char *const TEXTS[] = {
        "ROWS\n N  COST\n L  A $B\nCOLUMNS\n    X         COST      1\nBOUNDS\n UP A B C     X         "
        "1\n" END,
        "ROWS\n N  COST\n L  R\nCOLUMNS\n    X R 1     COST      1\nRHS\n    A B C     R         1\n" END,
    };
    Model model;
    Said said;
    ck_assert(!model_of_text(TEXTS[_i], false, &said, &model));
    ck_assert_ptr_nonnull(strchr(names_get(_i ? model.columns : model.rows, 0), ' '));
    ck_assert(model_round_trips(&model));
    model_free(&model);
}
END_TEST

START_TEST(a_no_break_space_inside_a_name_stays)
{
    static const char *const TEXTS[] = {
        "ROWS\n N COST\n L R\nCOLUMNS\n NEW\u00a0YORK_CITY COST 1\n" END,
        "ROWS\n N COST\n L R\nCOLUMNS\n X\u00a0R\u00a01 COST 1 R 0\n" END,
    };
    Model model;
    Said said;
    ck_assert(!model_of_text(TEXTS[_i], false, &said, &model) && said.warnings == 0);
    ck_assert_ptr_nonnull(strstr(names_get(model.columns, 0), "\u00a0"));
    ck_assert(model_round_trips(&model));
    model_free(&model);
}
END_TEST

START_TEST(numbers_round_as_strtod_does_and_read_back)
{
    Random random = {_i};
    for (int trial = 0; trial < 20000; trial++) {
        char text[64];
        uint64_t bits = random_bits(&random);
        double value, parsed;
        memcpy(&value, &bits, sizeof value);
        if (!isfinite(value))
            continue;
        int length = number_format(value, text);
        if (!number_parse(text, length, &parsed) || parsed != value || strtod(text, NULL) != value)
            ck_abort_msg("%a is written as %s", value, text);
        length = snprintf(text, sizeof text, "%.*e", random_below(&random, 25),
                          trial % 2 ? value : ldexp((double)(bits >> 10), -random_below(&random, 70)));
        if (!number_parse(text, length, &parsed) || parsed != strtod(text, NULL))
            ck_abort_msg("%s is read as %a", text, parsed);
        length = trial % 2 ? snprintf(text, sizeof text, "%a", value)
                           : snprintf(text, sizeof text, "0x0%lx.%lx8000000000%dp-%d", bits >> 40, bits >> 36,
                                      trial % 4, random_below(&random, 900));
        if (!number_parse(text, length, &parsed) || parsed != strtod(text, NULL))
            ck_abort_msg("%s is read as %a", text, parsed);
    }
    double value;
    ck_assert(!number_parse("1e", 2, &value) && !number_parse(".", 1, &value) &&
              !number_parse("0x.", 3, &value));
}
END_TEST

#define COUNT(cases) (int)(sizeof(cases) / sizeof *(cases))

DEFINE_SUITE(mps)
{
    tcase_add_loop_test(tests, a_dialect_gives_the_same_model, 0, COUNT(SAME));
    tcase_add_loop_test(tests, a_malformed_file_is_refused_at_its_line, 0, COUNT(MALFORMED));
    tcase_add_loop_test(tests, other_kinds_of_model_are_unsupported, 0, COUNT(UNSUPPORTED));
    tcase_add_loop_test(tests, fields_are_found_at_any_place_in_a_line, 0, 16);
    tcase_add_test(tests, the_numbers_arrive_where_they_belong);
    tcase_add_test(tests, names_that_no_format_holds_are_not_written);
    tcase_add_loop_test(tests, names_whose_pieces_read_as_free_format_are_written_exactly, 0, 2);
    tcase_add_loop_test(tests, a_no_break_space_inside_a_name_stays, 0, 2);
    tcase_add_loop_test(tests, numbers_round_as_strtod_does_and_read_back, 0, 3);
}

/* Each point of docs/lp.md. */
#include "io/model/builder.h"
#include "linalg/random.h"
#include "tests/support/files.h"
#include "tests/unit/suites.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

/* Lines 1 to 4 of most cases, and the same model in MPS. */
#define HEAD "Minimize\n C: X\nSubject To\n R: 2 X + 3 Y <= 0\n"
#define END "End\n"
#define MPS "ROWS\n N C\n L R\nCOLUMNS\n X C 1 R 2\n Y R 3\n"
#define ENDATA "ENDATA\n"
#define WITH_ROW(row) "Minimize\n C: X\nSubject To\n " row "\n" END
#define WITH_OBJECTIVE(terms) "Minimize\n C: " terms "\nSubject To\n R: 2 X + 3 Y <= 0\n" END
#define ESCAPED                                                                                              \
    "\\ cqp: a name drops its first ~, and has the byte XX for each ~XX; row ~R~up is the upper side of R\n"

#define PULP(objective, rows) "\\* A *\\\nMinimize\nC: " objective "\nSubject To\n" rows "\n" END
#define GUROBI(objective, rows)                                                                              \
    "\\ Model A\n\\ LP format - for model browsing.\nMinimize\n  " objective "\nSubject To\n" rows "\n" END
#define PLAIN(objective, rows) ESCAPED "\\ Model A\nMinimize\n " objective "\nSubject To\n " rows "\n" END

/* Each file must give the model of a plainer one, with this warning or none. */
static const struct {
    const char *odd, *plain, *warning;
} SAME[] = {
    {HEAD END, MPS ENDATA, NULL},
    {"\n\\ note\n  MINIMISE C :+1.X \\ note\nsuch\t that\nR:.2e1X+30E-1*Y=<0\nend", MPS ENDATA, NULL},
    {"\xef\xbb\xbfmin:\r\nC:\r\n+1\r\nX\rs.t.:\r\nR:\n+2 X\n+3 Y\n<\n-0\nEND\r\n", MPS ENDATA, NULL},
    {"min C: X st R: 2 X + 3 Y <= 0 end", MPS ENDATA, NULL},
    {"Minimize\n C: X\nSubject To:\nLazy Constraints\n R: 2 X + 3 Y <= 0\nbounds\nbin\ngen\nsemi\nsos\n" END,
     MPS ENDATA, NULL},
    {"Maximum\n C: X\nst.\n R: 2 X + 3 Y <= 0\n" END, "OBJSENSE MAX\n" MPS ENDATA, NULL},
    {"Subject To\n R: 2 X + 3 Y <= 0\n" END, "ROWS\n L R\nCOLUMNS\n X R 2\n Y R 3\n" ENDATA, NULL},
    {"Minimize\n C:\n" END, "ROWS\n N C\n" ENDATA, NULL},
    {"\\Problem name: A B\n" HEAD END, "NAME A B\n" MPS ENDATA, NULL},
    {"\\Problem name: A\u00a0B\ufeff\n" HEAD END, "NAME A B\n" MPS ENDATA, NULL},
    {"Min\n C: X\u00a0Y\nst\n R: 2\u00a0X\u00a0Y\u00a0+3 Z <= 0\n" END,
     "ROWS\n N C\n L R\nCOLUMNS\n X\u00a0Y C 1 R 2\n Z R 3\n" ENDATA, NULL},
    {"\\* Problem: A *\\\n" HEAD END, "NAME A\n" MPS ENDATA, NULL},
    {"\\* A *\\\n\\* B *\\\n" HEAD END, "NAME A\n" MPS ENDATA, NULL},
    {WITH_OBJECTIVE("3 + X - - 4"), MPS "RHS\n B C -7\n" ENDATA, NULL},
    {WITH_OBJECTIVE("X + [ 2 X ^ 2 + X * Y + 3 Y*X - Y^2 ]/2"),
     MPS "QUADOBJ\n X X 2\n X Y 2\n Y Y -1\n" ENDATA, NULL},
    {WITH_OBJECTIVE("- [\n+2 X * X\n] / 2 + X + [ X * Y - Y * X ] / 2"), MPS "QUADOBJ\n X X -2\n" ENDATA,
     NULL},
    {WITH_ROW("R: X + 3 Y + X + 4 <= 4"), MPS ENDATA, NULL},
    {WITH_ROW("R: 0 >= 2 X + 3 Y"), MPS ENDATA, NULL},
    {WITH_ROW("R: -inf <= 2 X + 3 Y <= 0"), MPS ENDATA, NULL},
    {WITH_ROW("R: 1 <= 2 X + 3 Y <= 4"), MPS "RHS\n B R 4\nRANGES\n S R 3\n" ENDATA, NULL},
    {WITH_ROW("R: 5 >= 2 X + 3 Y + 1 >= 2"), MPS "RHS\n B R 4\nRANGES\n S R 3\n" ENDATA, NULL},
    {WITH_ROW("R: 2 X + 3 Y <= 1e20"), MPS "RHS\n B R Inf\n" ENDATA, NULL},
    {WITH_ROW("R: X + Y - Y == 1"), "ROWS\n N C\n E R\nCOLUMNS\n X C 1 R 1\n Y C 0\nRHS\n R 1\n" ENDATA,
     NULL},
    {WITH_ROW("R: >= -1\n 0 <= 5\n S: X <= 3"), WITH_ROW("R: 0 X >= -1\n c2: 0 X <= 5\n S: X <= 3"), NULL},
    {WITH_ROW("X >= 1\n c1: X <= 2"), WITH_ROW("c1_1: X >= 1\n c1: X <= 2"), NULL},
    {WITH_ROW("1st-row: X + x[a-b,12:00] + y(-1)+2e >= 1"),
     "ROWS\n N C\n G 1st-row\nCOLUMNS\n X C 1 1st-row 1\n x[a-b,12:00] 1st-row 1\n y(-1) 1st-row 1\n e "
     "1st-row 2\nRHS\n 1st-row 1\n" ENDATA,
     NULL},
    {"max\n max: gen + 2 end\nst\n bounds: end + st >= 1\nbounds\n end <= 3\n gen free\n st <= 2\n" END,
     "OBJSENSE MAX\nROWS\n N max\n G bounds\nCOLUMNS\n gen max 1\n end max 2 bounds 1\n st bounds 1\nRHS\n "
     "bounds 1\nBOUNDS\n UP end 3\n FR gen\n UP st 2\n" ENDATA,
     NULL},
    {HEAD "Bounds\n -INF <= X <= +Infinity\n 3 >= Y >= -1\n" END,
     MPS "BOUNDS\n FR X\n LO Y -1\n UP Y 3\n" ENDATA, NULL},
    {HEAD "Bound\n X Free\n X <= 2\n 4 = Y\n" END, MPS "BOUNDS\n MI X\n UP X 2\n FX Y 4\n" ENDATA, NULL},
    {HEAD "Bounds\n X <= -1\n" END, MPS "BOUNDS\n LO X 0\n UP X -1\n" ENDATA,
     "6: column 'X' has a negative upper bound"},
    {HEAD "Bounds\n X <= 1\n X <= 2\n" END, MPS "BOUNDS\n UP X 2\n" ENDATA, "7: repeated bound"},
    {HEAD "Bounds\n Z <= 2\n" END, MPS " Z C 0\nBOUNDS\n UP Z 2\n" ENDATA, "6: column 'Z' is in no row"},
    {HEAD "Bounds\n Y = 0\nBinaries\n X Y\n" END, MPS "BOUNDS\n UP X 1\n UP Y 0\n" ENDATA, NULL},
    {HEAD "Generals\nX\nY\n" END, MPS ENDATA, NULL},
    {WITH_ROW("R: bin <= 4\nBinary\n bin"), WITH_ROW("R: bin <= 4\nBounds\n bin <= 1"), NULL},
    {HEAD "Bounds\n 4 <= Y <= 9\nSemi-Continuous\n Y\n" END, MPS "BOUNDS\n UP Y 9\n" ENDATA, NULL},
    {HEAD "SOS\n s1: S1 :: X:1 Y:2\n" END, MPS ENDATA, "6: the special ordered sets"},
    {HEAD " I: X = 1 -> Y <= 2\n" END, MPS ENDATA, "5: the indicator row 'I'"},
    {WITH_ROW("R:\u00a02\u00a0X\u00a0+ 3 Y <= 0"), MPS ENDATA, "4: a no-break"},
    {WITH_ROW("R: 2 A\u00a0B <= 0"), ESCAPED WITH_ROW("R: 2 ~A~C2~A0B <= 0"), NULL},
    {WITH_ROW("R: X/2 <= 0"), ESCAPED WITH_ROW("R: ~X~2F2 <= 0"), "4: 'X/2' is read as one name"},
    {WITH_ROW("R: ~Y <= 0"), ESCAPED WITH_ROW("R: ~~7EY <= 0"), NULL},
    {ESCAPED WITH_ROW("R: X >= 1\n ~R~up: X <= 2"), WITH_ROW("R: 1 <= X <= 2"), NULL},
    {PULP("10pm + 2pm", "R: 10pm + 3 1e5x + 2pm >= 1\nBounds\n 2pm <= 4"),
     PLAIN("~10pm + ~2pm", "R: ~10pm + 3 ~1e5x + ~2pm >= 1\nBounds\n ~2pm <= 4"), NULL},
    {PULP("at_7:30", "by_7:30: 2 at_7:30 >= 1\nBounds\n at_7:30 free"),
     PLAIN("~at_7~3A30", "~by_7~3A30: 2 ~at_7~3A30 >= 1\nBounds\n ~at_7~3A30 free"), NULL},
    {"\\ File written by HiGHS\nmin\n obj: +1 a+b -2 6am\nst\n R: +1 a+b >= -1\n" END,
     ESCAPED "min\n obj: ~a~2Bb - 2 ~6am\nst\n R: ~a~2Bb >= -1\n" END, NULL},
    {PULP("X + 5", "R: X-Y >= 1\nS: 0 >= -1"), PLAIN("X + 5", "R: X - Y >= 1\n S: >= -1"), NULL},
    {GUROBI("4 a-b + 6am", " R: a-b - a+c >= -1e-3\nBounds\n -infinity <= a-b <= 8"),
     PLAIN("4 ~a~2Db + ~6am", "R: ~a~2Db - ~a~2Bc >= -1e-3\nBounds\n -inf <= ~a~2Db <= 8"), NULL},
    {"\\* A *\\\nMinimize\n C: 3x + 2y\nst\n R: 3x + 2y >= 1\n" END, PLAIN("3 x + 2 y", "R: 3 x + 2 y >= 1"),
     NULL},
    {WITH_ROW("R: X-Y <= 1\n S: 2Y + 3Y + Y <= 2"), WITH_ROW("R: X - Y <= 1\n S: 6 Y <= 2"), NULL},
    {WITH_ROW("R: X-Y<=1"), WITH_ROW("R: X - Y <= 1"), NULL},
    {WITH_ROW("t=7:30: X <= 1\n S:X <= 2"), ESCAPED WITH_ROW("~t~3D7~3A30: X <= 1\n S: X <= 2"), NULL},
    {WITH_ROW("R: 3 <= 10\n X + Y <= 7"), WITH_ROW("R: 3 <= 10 X + Y <= 7"), NULL},
    {WITH_ROW("R: -\n 3\n <= -\n 10\n + Y <= 7"), WITH_ROW("R: 7 <= Y <= 17"), NULL},
    {WITH_ROW("R: X >= 1\n R: X <= 2\n R_2: X <= 3"), WITH_ROW("R: X >= 1\n R_2_1: X <= 2\n R_2: X <= 3"),
     "5: an earlier row has the label 'R'"},
    {HEAD "Bounds\n -1 <= X <= 5 -inf <= Y Y <= 4\n" END, HEAD "Bounds\n -1 <= X <= 5\n -inf <= Y <= 4\n" END,
     NULL},
    {WITH_OBJECTIVE("X\n\\* constant term = 250 *\\"), HEAD END,
     "3: GLPK wrote the objective's constant, 250,"},
    {HEAD "Bounds\n -1 <= Y <= 9\n X <= 2\nSemi Continuous\n Y > 3\n X >= 3\n" END,
     HEAD "Bounds\n -1 <= Y <= 9\n X = 0\n" END, NULL},
    {WITH_ROW("R: scenario <= 4\nBinary\nscenario"), WITH_ROW("R: scenario <= 4\nBounds\n scenario <= 1"),
     NULL},
};

START_TEST(a_dialect_gives_the_same_model)
{
    Said said;
    Model odd, plain;
    ck_assert_msg(model_of_text(SAME[_i].plain, false, &said, &plain) == ERROR_NONE, "%s", said.text);
    ck_assert_msg(model_of_text(SAME[_i].odd, true, &said, &odd) == ERROR_NONE, "%s", said.text);
    ck_assert(!odd.unsupported && models_equal(&odd, &plain) && model_round_trips(&odd));
    ck_assert_msg(SAME[_i].warning ? said.warnings == 1 && strstr(said.text, SAME[_i].warning)
                                   : said.warnings == 0,
                  "%s", said.text);
    model_free(&odd);
    model_free(&plain);
}
END_TEST

static const char *const MALFORMED[][2] = {
    {HEAD, "4: the file ends without End"},
    {"Minimize\n C: X +", "2: the file ends before a term"},
    {"\\ note\n X + Y\n", "2: expected Minimize or Maximize, not 'X'"},
    {"Minimze\n X\n" END, "1: unknown section 'Minimze': this is not an MPS file, nor in LP format"},
    {"max: 3 x + 2 y;\nc1: x + y <= 4;\n", "1: expected a name, not 'y;': no semicolon"},
    {"/* note */\nmax: 3 x;\n",
     "1: expected Minimize or Maximize, not '/': a comment begins with \\, and not as in lp_solve's"},
    {HEAD END " S: X >= 1\n", "6: 'S' comes after End"},
    {"st\n X >= 1\nMaximize\n Y\n" END, "3: 'Maximize' begins an objective"},
    {"Minimize\n C: X\n R: X >= 1\n" END, "2: expected +, - or Subject To after this line, not 'R:'"},
    {WITH_ROW("R: 4 pit-mill + 7 pit-port >= 1"), "4: 'pit' is ambiguous"},
    {WITH_ROW("R: X + 10pm + 2pm >= 1"), "4: 'pm' is ambiguous"},
    {WITH_ROW("R: 4 6am >= 1"), "4: expected +, -, <=, >= or =, not '6': a name may not begin with a digit"},
    {HEAD "Bounds\n X-Y <= 4\n" END,
     "6: expected <=, >=, = or free, since a bound is on one column, not '-': a name may not"},
    {PULP("X + 3X", "R: X + 3X >= 1"), "3: '3X' is ambiguous"},
    {PULP("3x + 2y", "R: 2x + 5y >= 1"), "3: '3x' is ambiguous"},
    {PULP("1 + 2", "R: 1 + 2 >= 1"), "5: '1' is ambiguous"},
    {GUROBI("X + Y", " R: X-Y >= 1"), "6: 'X-Y' is ambiguous"},
    {WITH_ROW("R: 0 <= 10\n X + Y <= 7"), "4: this is ambiguous"},
    {HEAD "Bounds\n X <= 2 Y\n" END, "6: expected the end of the line, not 'Y'"},
    {HEAD "Bounds:\n X <= 1\n" END, "5: 'Bounds:' may be a section or the label"},
    {WITH_ROW("R: gen <= 4\nbin\ngen"), "6: 'gen' may be a section or the column"},
    {WITH_OBJECTIVE("X Y"), "2: expected +, - or Subject To, not 'Y'"},
    {WITH_OBJECTIVE("X +"), "2: expected a term after this line, not 'Subject'"},
    {WITH_OBJECTIVE("X ^ 2"), "2: expected +, - or Subject To, not '^': a coefficient comes before"},
    {WITH_OBJECTIVE("[ X ^ 2 ]"), "2: expected / 2"},
    {WITH_OBJECTIVE("[ X ^ 2 ] / 4"), "2: expected 2"},
    {WITH_OBJECTIVE("[ X ^ 3 ] / 2"), "2: expected the power 2"},
    {WITH_OBJECTIVE("[ X ^ 2 + Y ] / 2"), "2: expected ^ 2 or *"},
    {WITH_OBJECTIVE("[ X * Y * X ] / 2"), "2: expected +, - or ]"},
    {WITH_OBJECTIVE("[ 1e308 X ^ 2 + 1e308 X ^ 2 ] / 2"), "2: the coefficient of 'X' is infinite"},
    {WITH_OBJECTIVE("1e308 X + 1e308 X"), "2: the coefficient of 'X' is infinite"},
    {WITH_OBJECTIVE("X + inf"), "2: a constant among the terms is infinite"},
    {WITH_OBJECTIVE("nan X"), "2: expected +, - or Subject To, not 'nan'"},
    {WITH_ROW("R: X + Y\n S: X >= 1"), "4: expected +, -, <=, >= or = after this line, not 'S:'"},
    {WITH_ROW("R: X >= Y"), "4: expected a number, not 'Y'"},
    {WITH_ROW("R: X >= 2 Y"), "4: expected the end of the line, not 'Y'"},
    {WITH_ROW("R: X >= 2 + 3"), "4: expected the end of the line, not '+'"},
    {WITH_ROW("R: X >= 1,5"), "4: expected a number, not '1,5': the decimal mark is a point"},
    {WITH_ROW("R: X >= 1.2.3"), "4: expected a number, not '1.2.3'"},
    {WITH_ROW("R: X >= 1 000"), "4: expected the end of the line, not '000'"},
    {WITH_ROW("R: X >= 1 # note"), "4: expected the end of the line, not '#': a comment begins with"},
    {WITH_ROW("R: 2(X+Y) >= 1"),
     "4: expected a name, not '(X': the format has no division and no parentheses"},
    {WITH_ROW("R: 1/2 X >= 1"), "4: expected +, -, <=, >= or =, not '/'"},
    {WITH_ROW("R: X \u2264 1"), "4: expected +, -, <=, >= or =, not '\u2264': operators are"},
    {WITH_ROW("R: \u2212X >= 1"), "4: expected a name"},
    {WITH_ROW("R: 1 <= X >= 0"), "4: a row with two sides needs"},
    {ESCAPED WITH_ROW("R: X >= 1\n ~R~up: 2 X <= 2"), "6: this is named as the upper side"},
    {HEAD "Bounds\n 2 X <= 4\n" END, "6: expected <=, >= or =, since a bound has no coefficient"},
    {HEAD "Bounds\n X + Y <= 4\n" END, "6: expected <=, >=, = or free"},
    {HEAD "Bounds\n X, Y >= 0\n" END, "6: expected a name, not 'X,'"},
    {HEAD "Bounds\n 1 <= X >= 0\n" END, "6: a column with two bounds needs"},
    {HEAD "Bounds\n B: X <= 1\n" END, "6: a bound has no label"},
    {HEAD "Generals\n X <= 1\n" END, "6: expected a name, not '<='"},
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

static const struct {
    const char *text;
    long line;
} UNSUPPORTED[] = {
    {HEAD " Q: X + [ Y ^ 2 ]\n <= 1\n" END, 5},
    {HEAD "User Cuts\n U: X <= 1\n" END, 6},
    {HEAD "General Constraints\n g: X = MAX ( Y , 3 )\n" END, 6},
    {HEAD "PWLObj\n X: (1, 1) (2, 4)\n" END, 6},
    {HEAD "Partial Integers\n X >= 3\n" END, 6},
    {HEAD "Maximize\n Y\n" END, 6},
    {"Minimize\n C: X\n D: Y\nst\n X >= 1\n" END, 3},
    {"Minimize multi-objectives\n C: Priority=2 Weight=1\n X\n D: Priority=1\n Y\nst\n X >= 1\n" END, 1},
    {HEAD "Scenario dry\nMinimize\n 2 X\nSubject To\n R: <= 2\nBounds\n X <= 1\nScenario wet\n" END, 5},
};

START_TEST(other_kinds_of_model_are_unsupported)
{
    for (int relax = 0; relax < 2; relax++) {
        Said said;
        Model model;
        ck_assert_msg(model_of_text(UNSUPPORTED[_i].text, relax, &said, &model) == ERROR_NONE, "%s",
                      said.text);
        ck_assert_int_eq(model.unsupported_line, UNSUPPORTED[_i].line);
        ck_assert(!model.relaxed);
        model_free(&model);
    }
}
END_TEST

static void add_random_name(Random *random, Builder *builder, bool is_row)
{
    static const char *const PIECES[] = {"x",   "e",    "1",       ".",  "~",      "~up",    "~2B", "+",
                                         "-",   " y",   ":",       "\\", "[",      "]",      "(",   ")",
                                         ",",   ";",    "/2",      "<",  "inf",    "nan",    "end", "st",
                                         "gen", "free", "subject", "to", "\u00a0", "\u2212", "\xff"};
    char name[64];
    do {
        name[0] = '\0';
        for (int left = 1 + random_below(random, 3); left > 0; left--)
            snprintf(name + strlen(name), sizeof name - strlen(name), "%s",
                     PIECES[random_below(random, sizeof PIECES / sizeof *PIECES)]);
    } while (name[0] == ' ' ||
             names_find(is_row ? builder->model.rows : builder->model.columns, name, strlen(name)) >= 0);
    ck_assert(!(is_row ? builder_add_row : builder_add_column)(builder, name, strlen(name)));
}

static double random_value(Random *random, bool is_side)
{
    double special[] = {0.0,
                        0.0,
                        1.0,
                        DBL_TRUE_MIN,
                        is_side ? INFINITY : DBL_MAX,
                        is_side ? INFINITY : 1e25,
                        1.0 / (1 + random_below(random, 99))};
    return (random_below(random, 2) ? 1.0 : -1.0) *
           special[random_below(random, sizeof special / sizeof *special)];
}

START_TEST(any_names_and_numbers_read_back_exactly)
{
    Random random = {_i};
    for (int trial = 0; trial < 300; trial++) {
        Builder builder;
        ck_assert(!builder_init(&builder));
        int m = random_below(&random, 4), n = random_below(&random, 5);
        builder.constant = random_value(&random, false);
        for (int i = 0; i < m; i++) {
            add_random_name(&random, &builder, true);
            builder.rows[i].lo = random_value(&random, true);
            builder.rows[i].up = random_value(&random, true);
        }
        for (int j = 0; j < n; j++) {
            add_random_name(&random, &builder, false);
            builder.columns[j].cost = random_value(&random, false);
            builder.columns[j].lo = random_value(&random, true);
            builder.columns[j].up = random_value(&random, true);
            for (int i = 0; i < m; i++)
                ck_assert(!builder_add_entry(&builder, i, j, random_value(&random, false)));
            ck_assert(!builder_add_quadratic(&builder, random_below(&random, j + 1), j,
                                             random_value(&random, false)));
        }
        Model model;
        ck_assert(!builder_finish(&builder, trial % 2 ? 1.0 : -1.0, &model));
        ck_assert_msg(model_round_trips_as(&model, ".lp"), "trial %d", trial);
        model_free(&model);
        builder_free(&builder);
    }
}
END_TEST

#define COUNT(cases) (int)(sizeof(cases) / sizeof *(cases))

DEFINE_SUITE(lp)
{
    tcase_add_loop_test(tests, a_dialect_gives_the_same_model, 0, COUNT(SAME));
    tcase_add_loop_test(tests, a_malformed_file_is_refused_at_its_line, 0, COUNT(MALFORMED));
    tcase_add_loop_test(tests, other_kinds_of_model_are_unsupported, 0, COUNT(UNSUPPORTED));
    tcase_add_loop_test(tests, any_names_and_numbers_read_back_exactly, 0, 3);
}

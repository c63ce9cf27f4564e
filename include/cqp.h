/* cqp: a solver for linear and quadratic programs,
 *
 *     minimise or maximise   constant + c'x + x'Qx/2
 *     subject to             row_lo <= Ax <= row_up,   col_lo <= x <= col_up,
 *
 * in which some columns may be integer. A solver holds one problem, and all that was learnt about it:
 *
 *     cqp_new -> cqp_set_option ... -> cqp_load or cqp_read -> cqp_solve -> cqp_get_result
 *                                                                 ^-- cqp_update_... <--'
 *
 * It copies every array and string that it is given. Any number of solvers can run at once, each used by one
 * thread at a time. The manual is docs/library.md. */
#ifndef CQP_H
#define CQP_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct cqp_solver cqp_solver;

/* A row, a column, a place among the entries of a matrix, or a count of any of those. All count from 0. */
typedef int32_t cqp_index;

/* Why a call failed; cqp_message says more. A call that fails changes nothing, unless it is cqp_solve. */
typedef enum {
    CQP_OK = 0,
    CQP_ERROR_ARGUMENT = 1, /* a bad array or option, or a call out of turn */
    CQP_ERROR_FILE = 2,     /* unreadable, malformed, or not writable */
    CQP_ERROR_MEMORY = 3,
    CQP_ERROR_TOO_LARGE = 4, /* for 32-bit indices */
    CQP_ERROR_STOPPED = 5    /* by the time limit or the cancel callback, while a file was being read */
} cqp_error;

/* How a solve ended. The first four are claims, verified on the problem as it was given. */
typedef enum {
    CQP_OPTIMAL = 0,
    CQP_LOCAL_OPTIMAL = 1,
    CQP_INFEASIBLE = 2,
    CQP_UNBOUNDED = 3,
    CQP_TIME_LIMIT = 4,
    CQP_ITERATION_LIMIT = 5,
    CQP_INTERRUPTED = 6, /* by the cancel callback */
    CQP_INACCURATE = 7,
    CQP_UNSUPPORTED = 8,
    CQP_FAILED = 9 /* cqp_solve has returned an error */
} cqp_status;

/* Compressed columns: column j has the entries start[j] .. start[j + 1] - 1, whose rows ascend strictly.
 * An entry may be zero, to hold a place for cqp_update_a or cqp_update_q. All NULL is a matrix of zeros. */
typedef struct {
    const cqp_index *start; /* [columns + 1], with start[0] = 0 */
    const cqp_index *row;
    const double *value;
} cqp_matrix;

/* A side of size 1e20 or more is infinite, and so is each side of an array that is NULL. */
typedef struct {
    cqp_index rows, columns;
    int maximize;
    double constant;
    const double *c;               /* [columns], or NULL for zeros */
    cqp_matrix q;                  /* columns by columns: the whole symmetric matrix */
    cqp_matrix a;                  /* rows by columns */
    const double *row_lo, *row_up; /* [rows] */
    const double *col_lo, *col_up; /* [columns] */
} cqp_problem;

typedef enum {
    CQP_AT_LOWER = -1,
    CQP_BASIC = 0,
    CQP_AT_UPPER = 1,
    CQP_AT_ZERO = 2 /* nonbasic, and without a side */
} cqp_basis_status;

/* At a solution, Qx + c = A'y + z. When minimising, a positive multiplier points at the lower side of its row
 * or column, and a negative one at the upper; when maximising, the reverse.
 *
 * Short of a claim, x, y and z are the best point that was found. With CQP_INFEASIBLE, y and z are a Farkas
 * ray, signed as for minimising. With CQP_UNBOUNDED, x is feasible. With CQP_UNSUPPORTED and CQP_FAILED, all
 * arrays are NULL; and so they are for an integer problem with neither a solution nor a ray. Later releases
 * may add members at the end. */
typedef struct {
    cqp_status status;
    const char *message;    /* why the status is what it is; may be empty */
    const char *method;     /* that found the point */
    double objective;       /* NaN if there is no point, or the problem is infeasible or unbounded */
    const double *x;        /* [columns] */
    const double *y;        /* [rows] */
    const double *z;        /* [columns] */
    const double *activity; /* [rows] Ax */
    const double *ray;      /* [columns] with CQP_UNBOUNDED, else NULL */
    /* [columns + rows] after a crossover, else NULL: -1 at the lower side, 1 at the upper, 0 between. */
    const signed char *side;
    double primal_residual, dual_residual, gap; /* relative; NaN where the objective is */
    long iterations;
    int analyses; /* how often this solve had to order and analyse the problem's linear system */
    double solve_seconds;
    /* [columns + rows] a cqp_basis_status for each, if the solution is a vertex of an LP; else NULL. */
    const signed char *basis;
    /* With the option "ranges" and a basis, else NULL: the least and the greatest value of each cost
     * [2 columns], and of each row's side [2 rows], at which the basis stays optimal. */
    const double *cost_range, *side_range;
    /* The relative change of the model's numbers for which the point or ray is exact; NaN if there is none.
     */
    double backward_error;
    /* For an integer problem: no solution is better than the bound, which may be infinite. Else NaN and 0. */
    double bound;
    long nodes;
} cqp_result;

/* As in "1.1.0". */
const char *cqp_version(void);

/* The word for a status in cqp's files, as in "time_limit". */
const char *cqp_status_name(cqp_status status);

/* A solver with no problem and the default options; NULL if memory runs out. */
cqp_solver *cqp_new(void);

/* Also ends its threads. Accepts NULL. Not from within one of its callbacks. */
void cqp_free(cqp_solver *solver);

/* Why the last call that can fail did so; empty if it did not. Valid until the next such call. */
const char *cqp_message(const cqp_solver *solver);

/* Sets an option by its long name on the command line, as in ("time-limit", "60"). One that takes no value
 * there takes "on" or "off". A NULL value restores the default. */
cqp_error cqp_set_option(cqp_solver *solver, const char *name, const char *value);
cqp_error cqp_set_number(cqp_solver *solver, const char *name, double value);

typedef enum {
    CQP_LOG_WARNING = 0,
    CQP_LOG_INFO = 1,
    CQP_LOG_DETAIL = 2
} cqp_log_level;

/* Both callbacks run on the thread that called cqp_read or cqp_solve, and may not change their solver. NULL
 * removes one. */

/* Receives each line up to the level, without its end. Without a callback, nothing is said. */
typedef void cqp_log_callback(void *context, cqp_log_level level, const char *line);
cqp_error cqp_set_log(cqp_solver *solver, cqp_log_level level, cqp_log_callback *callback, void *context);

/* Is asked often, so it should be cheap. Once it returns nonzero, the call under way stops. */
typedef int cqp_cancel_callback(void *context);
cqp_error cqp_set_cancel(cqp_solver *solver, cqp_cancel_callback *callback, void *context);

/* Each replaces the problem, and forgets all about the last. A file is in MPS, LP or .nl format, and a path
 * of "-" is standard input. */
cqp_error cqp_load(cqp_solver *solver, const cqp_problem *given);
cqp_error cqp_read(cqp_solver *solver, const char *path);

/* Writes the problem as it stands: in LP format if the path ends in ".lp", and else as MPS. A further ".gz",
 * ".bz2", ".xz" or ".zst" compresses it. */
cqp_error cqp_write(cqp_solver *solver, const char *path);

/* The problem as it stands, in arrays of the solver's, which last until it is changed or solved. */
cqp_error cqp_get_problem(cqp_solver *solver, cqp_problem *view);

/* The names of a problem that was read. NULL if there is none. They last until the problem is replaced,
 * or rows or columns come or go. */
const char *cqp_row_name(const cqp_solver *solver, cqp_index row);
const char *cqp_column_name(const cqp_solver *solver, cqp_index column);

/* Each replaces whole arrays. Of two sides, one may be NULL to stay as it is. The values of a matrix are in
 * the order of its entries. */
cqp_error cqp_update_c(cqp_solver *solver, const double *c);
cqp_error cqp_update_constant(cqp_solver *solver, double constant);
cqp_error cqp_update_rows(cqp_solver *solver, const double *row_lo, const double *row_up);
cqp_error cqp_update_bounds(cqp_solver *solver, const double *col_lo, const double *col_up);
cqp_error cqp_update_a(cqp_solver *solver, const double *value);
cqp_error cqp_update_q(cqp_solver *solver, const double *value);

/* Replaces either matrix, or both, with any pattern. NULL leaves one as it is, and so does an equal one. */
cqp_error cqp_update_matrices(cqp_solver *solver, const cqp_matrix *q, const cqp_matrix *a);

/* These four keep the basis, or the active set, for the next solve. The last result keeps its old sizes.
 *
 * Appends `count` rows. Here `a` is in compressed rows: new row i has the entries start[i] .. start[i + 1] -
 * 1, and `row` holds their columns, which ascend strictly. A NULL matrix is zeros, and a NULL side infinite.
 */
cqp_error cqp_add_rows(cqp_solver *solver, cqp_index count, const cqp_matrix *a, const double *row_lo,
                       const double *row_up);

/* Appends `count` columns, which have no entries in Q. NULL is as in cqp_problem. */
cqp_error cqp_add_columns(cqp_solver *solver, cqp_index count, const double *c, const cqp_matrix *a,
                          const double *col_lo, const double *col_up);

/* The indices may be in any order, and may repeat. Those that stay keep their order, and move up. */
cqp_error cqp_delete_rows(cqp_solver *solver, cqp_index count, const cqp_index *rows);
cqp_error cqp_delete_columns(cqp_solver *solver, cqp_index count, const cqp_index *columns);

/* A semicontinuous column is zero, or within its bounds. */
typedef enum {
    CQP_CONTINUOUS = 0,
    CQP_INTEGER = 1,
    CQP_SEMICONTINUOUS = 2,
    CQP_SEMIINTEGER = 3
} cqp_column_type;

/* A cqp_column_type for each column; NULL is all continuous, as a new column is. The types that are got last
 * until the problem is changed. */
cqp_error cqp_set_types(cqp_solver *solver, const unsigned char *type);
const unsigned char *cqp_get_types(const cqp_solver *solver);

/* Adds a special ordered set: of its columns, by ascending weight, at most `order` are nonzero, and those are
 * neighbours. The order is 1 or 2. NULL weights leave the columns as they are listed. A column that is
 * deleted leaves its sets. */
cqp_error cqp_add_sos(cqp_solver *solver, int order, cqp_index count, const cqp_index *columns,
                      const double *weights);

/* The row need then hold only where this binary column has the value, 0 or 1. If the column is deleted, the
 * row always holds. */
cqp_error cqp_add_indicator(cqp_solver *solver, cqp_index row, cqp_index column, int value);

/* A solve starts from the last solution, or the best point that was found. This gives the next one another
 * start, in which NaN, or a NULL array, is unknown. With three NULLs it starts afresh. */
cqp_error cqp_set_start(cqp_solver *solver, const double *x, const double *y, const double *z);

/* An LP starts from its last basis, unless cqp_set_start has been called since. This gives the next solve
 * another, as in cqp_result; it is repaired if it is no basis. NULL forgets the last. */
cqp_error cqp_set_basis(cqp_solver *solver, const signed char *basis);

/* CQP_OK means that there is a result, whatever its status. */
cqp_error cqp_solve(cqp_solver *solver);

/* Of the last solve of this problem; NULL before the first. It lasts until the next solve, or the next
 * problem. */
const cqp_result *cqp_get_result(const cqp_solver *solver);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif

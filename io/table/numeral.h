/* A number as a spreadsheet shows it: with a decimal point or comma, and perhaps with its thousands set off.
 */
#ifndef CQP_IO_TABLE_NUMERAL_H
#define CQP_IO_TABLE_NUMERAL_H

/* What the text means under each decimal mark; NaN where it is no number. "6,800" is 6800 and 6.8. */
typedef struct {
    double with_point, with_comma;
} Numeral;

Numeral numeral_read(const char *text);

#endif

#include "io/stream/number.h"

#include "io/stream/decimal.h"
#include "io/stream/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    WORD_DIGITS = 19,         /* digits that always fit 64 bits */
    DECIDING_DIGITS = 800,    /* a midpoint between two doubles has at most 768 significant digits */
    HUGE_POWER = 100000000,   /* beyond this an exponent is not read further: the result is 0 or infinite */
    LOWEST_PLAIN_POWER = -4,  /* as with %g, numbers from 1e-4 ... */
    HIGHEST_PLAIN_POWER = 14, /* ... to below 1e15 are written without an exponent */
};

/* Appends the digits at `text` to *digits, which may wrap around, and returns their end. */
static const char *take_digits(const char *text, const char *end, uint64_t *digits)
{
    uint64_t sum = *digits;
    for (; text < end && text_is_digit(*text); text++)
        sum = 10 * sum + (uint64_t)(*text - '0');
    *digits = sum;
    return text;
}

static bool parse_exponent(const char *text, const char *end, const char *letters, long *power)
{
    char letter = *text++;
    if (!letter || !strchr(letters, letter))
        return false;
    bool negative = text < end && *text == '-';
    text += negative || (text < end && *text == '+');
    if (text == end)
        return false;
    long size = 0;
    for (; text < end && text_is_digit(*text); text++)
        if (size < HUGE_POWER)
            size = 10 * size + (*text - '0');
    *power = negative ? -size : size;
    return text == end;
}

/* Converts the digits in [text, end), without their point, times 10^power; or hexadecimal ones, times
 * 2^power. strtod gets no point, since that would have to be the locale's. */
static double convert_slowly(const char *text, const char *end, long power, bool hexadecimal)
{
    char copy[DECIDING_DIGITS + NUMBER_SIZE];
    size_t start = stpcpy(copy, hexadecimal ? "0x0" : "0") - copy, length = start;
    int step = hexadecimal ? 4 : 1; /* of the power, for each digit */
    bool inexact = false;
    for (; text < end; text++) {
        if (*text == '.' || (*text == '0' && length == start))
            continue;
        if (length < DECIDING_DIGITS) {
            copy[length++] = *text;
        } else {
            inexact |= *text != '0';
            power += step;
        }
    }
    snprintf(copy + length, sizeof copy - length, "%d%c%ld", inexact, hexadecimal ? 'p' : 'e', power - step);
    return strtod(copy, NULL);
}

static bool parse_infinity(const char *text, size_t length, double *value)
{
    if ((length != strlen("inf") && length != strlen("infinity")) ||
        strncasecmp(text, "infinity", length) != 0)
        return false;
    *value = INFINITY;
    return true;
}

/* Parses what follows the 0x of a C99 hexadecimal number. */
static bool parse_hexadecimal(const char *text, const char *end, double *value)
{
    const char *stop = text, *point = NULL;
    for (; stop < end && (isxdigit((unsigned char)*stop) || (*stop == '.' && !point)); stop++)
        point = *stop == '.' ? stop : point;
    long power = 0, places = point ? stop - point - 1 : 0;
    if (stop - text == (point != NULL) || (stop < end && !parse_exponent(stop, end, "pP", &power)))
        return false;
    *value = convert_slowly(text, stop, power - 4 * places, true);
    return true;
}

static bool parse_unsigned(const char *text, const char *end, double *value)
{
    Decimal decimal = {0};
    const char *stop = take_digits(text, end, &decimal.digits);
    long count = stop - text, places = 0, power = 0;
    if (stop < end && *stop == '.') {
        const char *fraction = stop + 1;
        stop = take_digits(fraction, end, &decimal.digits);
        places = stop - fraction;
        count += places;
    }
    if (count == 0)
        return parse_infinity(text, (size_t)(end - text), value);
    if (stop < end && !parse_exponent(stop, end, "eEdD", &power))
        return stop == text + 1 && *text == '0' && (*stop == 'x' || *stop == 'X') &&
               parse_hexadecimal(stop + 1, end, value);
    for (const char *zero = text; count > WORD_DIGITS && (*zero == '0' || *zero == '.'); zero++)
        count -= *zero == '0';
    decimal.power = (int)(power - places);
    if (count > WORD_DIGITS || !decimal_to_double(decimal, value))
        *value = convert_slowly(text, stop, power - places, false);
    return true;
}

bool number_parse(const char *text, size_t length, double *value)
{
    if (length == 0)
        return false;
    bool negative = *text == '-';
    double size;
    if (length == 1U + negative && text_is_digit(text[negative])) { /* as most coefficients are */
        *value = copysign(text[negative] - '0', 0.5 - negative);
        return true;
    }
    if (!parse_unsigned(text + (negative || *text == '+'), text + length, &size))
        return false;
    *value = negative ? -size : size;
    return true;
}

static char *put_text(char *to, const char *text, int length)
{
    return mempcpy(to, text, (size_t)length);
}

static char *put_zeros(char *to, int count)
{
    return (char *)memset(to, '0', (size_t)count) + count;
}

/* Writes digits[count] with a point after the first `whole` > 0 of them, or padded to there with zeros. */
static char *put_digits(char *to, const char *digits, int count, int whole)
{
    if (count <= whole)
        return put_zeros(put_text(to, digits, count), whole - count);
    to = put_text(to, digits, whole);
    *to++ = '.';
    return put_text(to, digits + whole, count - whole);
}

static char *put_exponent(char *to, int power)
{
    int size = abs(power);
    *to++ = 'e';
    *to++ = power < 0 ? '-' : '+';
    if (size >= 100)
        *to++ = (char)('0' + size / 100);
    *to++ = (char)('0' + size / 10 % 10);
    *to++ = (char)('0' + size % 10);
    return to;
}

static char *put_positive(char *to, double value)
{
    bool is_whole = value < 1e15 && value == (double)(int64_t)value;
    Decimal decimal = is_whole ? (Decimal){(uint64_t)value, 0} : decimal_from_double(value);
    char buffer[NUMBER_SIZE];
    char *digits = buffer + sizeof buffer;
    for (uint64_t rest = decimal.digits; rest > 0; rest /= 10)
        *--digits = (char)('0' + rest % 10);
    int count = (int)(buffer + sizeof buffer - digits);
    int power = decimal.power + count - 1; /* of the first digit */

    if (power < LOWEST_PLAIN_POWER || power > HIGHEST_PLAIN_POWER)
        return put_exponent(put_digits(to, digits, count, 1), power);
    if (power >= 0)
        return put_digits(to, digits, count, power + 1);
    return put_text(put_zeros(put_text(to, "0.", 2), -power - 1), digits, count);
}

int number_format(double value, char text[NUMBER_SIZE])
{
    char *end = text;
    if (signbit(value) && !isnan(value))
        *end++ = '-';
    if (!isfinite(value))
        end = put_text(end, isnan(value) ? "nan" : "inf", 3);
    else if (value == 0.0)
        *end++ = '0';
    else
        end = put_positive(end, fabs(value));
    *end = '\0';
    return (int)(end - text);
}

/* The C scanner turns a run of rows into arrays. parse_floats.py is its twin in Python.
 *
 * A row is a line of the grammar's NUMBERs, with spaces or tabs around them. Any other text is
 * refused as a whole, which is always safe, since the caller then looks at each word.
 *
 * Each value is bit for bit what Python's `float` gives. A word is read as an integer times a
 * power of ten, and is then rounded in the first of three ways that is sure of the answer:
 *
 *   1. round_short: both factors are exact doubles, so one operation rounds once (Clinger).
 *   2. round_long: a 128-bit product shows which double is nearest (Eisel and Lemire).
 *   3. round_by_python: `float`'s own routine takes ties, subnormals and extreme exponents.
 *
 * Only text that ends in a line feed is scanned. Every loop over characters stops at a line
 * feed, so none can pass the end. This is C99, and nothing in it depends on the locale.
 */

#define Py_LIMITED_API 0x030A0000 /* the stable ABI, from Python 3.10 on */
#include <Python.h>

#include <float.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || FLT_RADIX != 2 || DBL_MANT_DIG != 53
#error "The scanner needs IEEE 754 doubles, and a compiler that keeps to their rules."
#endif

/* ---- Reading a word ---- */

#define FULL_MANTISSA UINT64_C(1000000000000000000) /* 19 digits: one more might not fit */
#define HUGE_EXPONENT INT64_C(1000000000000000)     /* no text has the digits to offset this */

/* A number's magnitude is mantissa * 10^(places + exponent), but for any dropped digits. */
typedef struct {
    bool negative;
    const char *digits, *digits_end; /* the text between the sign and the "e" */
    uint64_t mantissa;               /* its first 19 significant digits */
    bool truncated;                  /* a later digit was not zero */
    int64_t places;                  /* the power of ten of the mantissa's last digit */
    int64_t exponent;                /* as written after the "e" */
} Decimal;

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_sign(char c) { return c == '+' || c == '-'; }
static inline bool is_space(char c) { return c == ' ' || c == '\t'; }

/* Append a run of digits to the mantissa, and return the end of the run. */
static inline const char *read_digits(const char *at, Decimal *number)
{
    for (; is_digit(*at) && number->mantissa < FULL_MANTISSA; at++)
        number->mantissa = 10 * number->mantissa + (uint64_t)(*at - '0');
    for (; is_digit(*at); at++) {
        number->truncated |= *at != '0';
        number->places++;
    }
    return at;
}

/* Read a word such as "-1.5e+09". Return its end, or NULL if it is not a NUMBER. */
static inline const char *read_number(const char *at, Decimal *number)
{
    *number = (Decimal){.negative = *at == '-', .digits = at + is_sign(*at)};
    at = read_digits(number->digits, number);
    bool has_digits = at > number->digits;
    if (*at == '.') {
        const char *fraction = at + 1;
        at = read_digits(fraction, number);
        number->places -= at - fraction;
        has_digits |= at > fraction;
    }
    number->digits_end = at;
    if (!has_digits)
        return NULL;

    if (*at == 'e' || *at == 'E') {
        at++;
        int sign = *at == '-' ? -1 : 1;
        at += is_sign(*at);
        if (!is_digit(*at))
            return NULL;
        for (; is_digit(*at); at++)
            if (number->exponent < HUGE_EXPONENT)
                number->exponent = 10 * number->exponent + (*at - '0');
        number->exponent *= sign;
    }
    return is_space(*at) || *at == '\n' ? at : NULL;
}

/* ---- Powers of ten ---- */

/* Between these, any mantissa but zero gives a double that is neither subnormal nor infinite. */
#define LOWEST_POWER (-307)
#define HIGHEST_POWER 288

/* A power of ten is (high * 2^64 + low) * 2^exponent, where the top bit of `high` is set. It is
 * rounded down at each of up to 307 steps, which leaves it short by less than 2^10 in `low`. */
typedef struct {
    uint64_t high, low;
    int exponent;
} Power;

static Power powers[HIGHEST_POWER - LOWEST_POWER + 1];

/* Multiply and then divide an integer of five 32-bit limbs, the highest first. Round down. */
static void scale_limbs(uint32_t limbs[5], uint64_t factor, uint64_t divisor)
{
    uint64_t carry = 0, remainder = 0;
    for (int i = 4; i >= 0; i--) {
        carry += limbs[i] * factor;
        limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
    for (int i = 0; i <= 4; i++) {
        remainder = remainder << 32 | limbs[i];
        limbs[i] = (uint32_t)(remainder / divisor);
        remainder %= divisor;
    }
}

/* Fill in the powers from 10^0 to 10^last, each from the one before it. */
static void fill_powers(int last)
{
    uint32_t limbs[5] = {0, UINT32_C(1) << 31, 0, 0, 0};
    int exponent = -127;
    for (int step = 0; step <= abs(last); step++) {
        powers[(last > 0 ? step : -step) - LOWEST_POWER] = (Power){
            (uint64_t)limbs[1] << 32 | limbs[2], (uint64_t)limbs[3] << 32 | limbs[4], exponent};
        if (last > 0) {
            scale_limbs(limbs, 10, 1);
        } else {
            scale_limbs(limbs, 16, 10); /* the 16 keeps the top bit from sinking */
            exponent -= 4;
        }
        for (; limbs[0] != 0; exponent++)
            scale_limbs(limbs, 1, 2);
    }
}

/* ---- Rounding to a double. Each of the three ways returns whether it has the answer. ---- */

static inline bool round_short(uint64_t mantissa, int64_t power, double *value)
{
    static const double exact_powers[] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (FLT_EVAL_METHOD != 0) /* wider registers, as on the x87, would round twice */
        return false;
    if (mantissa > UINT64_C(1) << 53 || power < -22 || power > 22)
        return false;
    double exact = (double)(int64_t)mantissa;
    *value = power < 0 ? exact / exact_powers[-power] : exact * exact_powers[power];
    return true;
}

/* Return the top 64 bits of a * b. They are made from halves, since C has no wider integer. */
static inline uint64_t high_product(uint64_t a, uint64_t b)
{
    uint64_t a_high = a >> 32, a_low = (uint32_t)a, b_high = b >> 32, b_low = (uint32_t)b;
    uint64_t first = a_high * b_low + (a_low * b_low >> 32);
    uint64_t second = a_low * b_high + (uint32_t)first;
    return a_high * b_high + (first >> 32) + (second >> 32);
}

static bool round_long(uint64_t mantissa, int64_t power, double *value)
{
    if (mantissa == 0) {
        *value = 0;
        return true;
    }
    if (power < LOWEST_POWER || power > HIGHEST_POWER)
        return false;
    Power ten = powers[power - LOWEST_POWER];

    /* Shift the mantissa until its top bit is set. */
    int exponent = ten.exponent;
    for (int width = 32; width > 0; width /= 2) {
        int shift = mantissa >> (64 - width) == 0 ? width : 0;
        mantissa <<= shift;
        exponent -= shift;
    }

    /* Take the top 128 bits of the 192-bit product. They are short by less than 2^11. */
    uint64_t carried = high_product(mantissa, ten.low);
    uint64_t low = mantissa * ten.high + carried;
    uint64_t high = high_product(mantissa, ten.high) + (low < carried);

    /* A double keeps 53 bits, and the rest decide the rounding, unless they may be just half. */
    int spare = high >> 63 ? 11 : 10;
    uint64_t half = UINT64_C(1) << (spare - 1);
    uint64_t rest = high & (2 * half - 1);
    if ((rest == half && low == 0) || (rest == half - 1 && low > UINT64_MAX - (1 << 11)))
        return false;
    uint64_t significand = (high >> spare) + (rest >= half);
    exponent += 128 + spare;

    /* Pack significand * 2^exponent. If it was rounded up to 2^53, the sum carries rightly. */
    uint64_t bits = ((uint64_t)(exponent + 52 + 1023) << 52) + (significand - (UINT64_C(1) << 52));
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* This needs the GIL. It fails only with a Python exception. */
static bool round_by_python(Decimal number, double *value)
{
    size_t length = (size_t)(number.digits_end - number.digits), exponent_room = 32;
    char *word = malloc(length + exponent_room);
    if (word == NULL) {
        PyErr_NoMemory();
        return false;
    }
    memcpy(word, number.digits, length);
    snprintf(word + length, exponent_room, "e%lld", (long long)number.exponent);
    *value = PyOS_string_to_double(word, NULL, NULL);
    free(word);
    return !PyErr_Occurred();
}

/* ---- Scanning rows ---- */

#define LONG_RUN 16384 /* characters, which repay letting other threads run */
#define ITEM_SIZE 8    /* of a double, and of an int64_t */

typedef struct {
    const char *text, *end;
    int64_t first_line;
    int shift;      /* multiply each number by ten to this power */
    int first_only; /* take only the first number of each row, and let it overflow */
    double *values;
    int64_t *lines, *counts;
    Py_ssize_t numbers, rows; /* how many of each are stored */
    PyThreadState *released;  /* not NULL while the GIL is released */
} Scan;

/* Take the GIL back for the rest of the scan, so that many hard numbers wait for it only once. */
static void hold_gil(Scan *scan)
{
    if (scan->released != NULL)
        PyEval_RestoreThread(scan->released);
    scan->released = NULL;
}

/* Round the magnitude to the nearest double. This fails only with a Python exception. */
static inline bool round_decimal(Scan *scan, Decimal number, double *value)
{
    int64_t power = number.places + number.exponent;
    if (round_short(number.mantissa, power, value)) /* a truncated mantissa is never short */
        return true;
    if (round_long(number.mantissa, power, value)) {
        if (!number.truncated)
            return true;
        /* The number lies between this mantissa and the next, so it is settled if they agree. */
        double above;
        if (round_long(number.mantissa + 1, power, &above) && above == *value)
            return true;
    }
    hold_gil(scan);
    return round_by_python(number, value);
}

/* Fill the arrays. Return false if the text is refused, or if there is a Python exception. */
static bool scan_lines(Scan *scan)
{
    static const double signs[] = {1, -1}; /* a branch on the sign would often be mispredicted */
    int64_t line = scan->first_line;
    for (const char *at = scan->text; at < scan->end; at++, line++) {
        int64_t count = 0;
        while (*at != '\n') {
            if (is_space(*at)) {
                at++;
                continue;
            }
            Decimal number;
            double value;
            at = read_number(at, &number);
            number.exponent += scan->shift;
            if (at == NULL || !round_decimal(scan, number, &value))
                return false;
            if (scan->first_only)
                at = memchr(at, '\n', (size_t)(scan->end - at));
            else if (value > DBL_MAX)
                return false;
            scan->values[scan->numbers++] = value * signs[number.negative];
            count++;
        }
        if (count > 0) {
            scan->lines[scan->rows] = line;
            scan->counts[scan->rows++] = count;
        }
    }
    return true;
}

static PyObject *as_bytearray(const void *items, Py_ssize_t count)
{
    return PyErr_Occurred() ? NULL : PyByteArray_FromStringAndSize(items, count * ITEM_SIZE);
}

/* Return the three arrays as a tuple, None if the text is refused, or NULL for an exception. */
static PyObject *scan_text(Scan *scan)
{
    size_t size = (size_t)(scan->end - scan->text);
    if (size > 0 && scan->end[-1] != '\n')
        return Py_NewRef(Py_None);

    /* A number takes at least a digit and a gap, so no array can need more items than this. */
    size_t most = size / 2 + 1;
    void *room = most <= SIZE_MAX / (3 * ITEM_SIZE) ? malloc(most * 3 * ITEM_SIZE) : NULL;
    if (room == NULL)
        return PyErr_NoMemory();
    scan->values = room;
    scan->lines = (int64_t *)room + most;
    scan->counts = scan->lines + most;

    scan->released = size >= LONG_RUN ? PyEval_SaveThread() : NULL;
    bool is_taken = scan_lines(scan);
    hold_gil(scan);

    PyObject *result = NULL;
    if (is_taken)
        result = Py_BuildValue("NNN", as_bytearray(scan->values, scan->numbers),
                               as_bytearray(scan->lines, scan->rows),
                               as_bytearray(scan->counts, scan->rows));
    else if (!PyErr_Occurred())
        result = Py_NewRef(Py_None);
    free(room);
    return result;
}

/* ---- The module. c_scanner.pyi describes its function. ---- */

static PyObject *scan_rows(PyObject *module, PyObject *arguments)
{
    PyObject *string;
    Py_ssize_t size;
    long long line;
    int shift = 0, first_only = 0;
    (void)module;
    /* No format may have a "#": built with Python 3.13's headers, it fails on older Pythons. */
    if (!PyArg_ParseTuple(arguments, "UL|ip", &string, &line, &shift, &first_only))
        return NULL;
    const char *text = PyUnicode_AsUTF8AndSize(string, &size);
    if (text == NULL)
        return NULL;
    return scan_text(&(Scan){.text = text, .end = text + size, .first_line = line,
                             .shift = shift, .first_only = first_only});
}

static PyMethodDef functions[] = {{"scan_rows", scan_rows, METH_VARARGS, NULL}, {0}};
static PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "c_scanner", .m_methods = functions};

PyMODINIT_FUNC PyInit_c_scanner(void)
{
    if (powers[0].high == 0) { /* on a second import, another thread may be reading the table */
        fill_powers(HIGHEST_POWER);
        fill_powers(LOWEST_POWER);
    }
    return PyModuleDef_Init(&definition);
}

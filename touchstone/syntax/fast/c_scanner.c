/* The C scanner sorts a chunk's lines into rows, comments, statements and the rest, in one pass.
 *
 * A row is a line of the grammar's NUMBERs, with spaces or tabs around them. A line that is not
 * understood goes into the rest, which is always safe, since rows.py then looks at it as it does
 * at every line where there is no C scanner.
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
#include <math.h>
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
static inline bool ends_content(char c) { return c == '\n' || c == '!'; }

/* Append a run of digits to the mantissa, and return the end of the run. */
static inline const char *read_digits(const char *at, Decimal *number)
{
    /* Most runs are too short to fill the mantissa, so the first digits need no check. */
    if (number->mantissa < 1000) {
        for (int i = 0; i < 16; i++, at++) {
            uint64_t digit = (unsigned char)*at - (uint64_t)'0';
            if (digit > 9)
                return at;
            number->mantissa = 10 * number->mantissa + digit;
        }
    }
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
    return is_space(*at) || ends_content(*at) ? at : NULL;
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

/* Take the GIL back if it was released, and keep it, so that many hard numbers wait only once. */
static void hold_gil(PyThreadState **released)
{
    if (*released != NULL)
        PyEval_RestoreThread(*released);
    *released = NULL;
}

/* Round to the nearest double. After a Python exception, the result is infinite. */
static inline double round_decimal(Decimal number, PyThreadState **released)
{
    static const double signs[] = {1, -1}; /* a branch on the sign would often be mispredicted */
    int64_t power = number.places + number.exponent;
    double value, above;
    if (round_short(number.mantissa, power, &value)) /* a truncated mantissa is never short */
        return value * signs[number.negative];
    bool is_sure = round_long(number.mantissa, power, &value);
    /* A truncated number lies between this mantissa and the next, so they must agree. */
    if (is_sure && number.truncated)
        is_sure = round_long(number.mantissa + 1, power, &above) && above == value;
    if (!is_sure) {
        hold_gil(released);
        if (PyErr_Occurred() || !round_by_python(number, &value))
            return HUGE_VAL;
    }
    return value * signs[number.negative];
}

/* ---- Buffers that grow. They need no GIL. ---- */

typedef struct {
    char *bytes;
    size_t size, room;
    bool is_incomplete; /* memory ran out, and something was not stored */
} Buffer;

static Buffer grown(Buffer buffer, size_t more)
{
    size_t needed = buffer.size + more, room = 2 * needed + 1000;
    char *bytes = needed < SIZE_MAX / 4 ? realloc(buffer.bytes, room) : NULL;
    if (bytes == NULL)
        return (Buffer){buffer.bytes, buffer.size, buffer.room, true};
    return (Buffer){bytes, buffer.size, room, buffer.is_incomplete};
}

static inline void append(Buffer *buffer, const void *item, size_t size)
{
    if (size >= buffer->room - buffer->size) {
        *buffer = grown(*buffer, size);
        if (buffer->is_incomplete)
            return;
    }
    memcpy(buffer->bytes + buffer->size, item, size);
    buffer->size += size;
}

/* ---- Scanning lines ---- */

#define LONG_RUN 16384 /* characters, which repay letting other threads run */

/* A part of one line. */
typedef struct {
    int64_t line;
    const char *start, *end;
} Span;

enum {
    VALUES,     /* a double for each number */
    LINES,      /* an int64_t for each row: its line, */
    COUNTS,     /* how many numbers it has, */
    STARTS,     /* and where in the text the first one starts */
    COMMENTS,   /* a Span for each, without the "!" and the spaces around it */
    RAW,        /* all comments as they were written, each with its line feed */
    STATEMENTS, /* a Span for each */
    REST,       /* the text of the other lines, with blank lines to keep them in their places */
    BUFFER_COUNT
};

typedef struct {
    const char *text, *end;
    int64_t line;      /* the one that is being scanned */
    int64_t rest_line; /* the one that REST has reached */
    Buffer found[BUFFER_COUNT];
    PyThreadState *released; /* not NULL while the GIL is released */
} Scan;

/* Take a line's numbers, and return where they end. Return NULL if the line is no sound row. */
static inline const char *scan_row(Scan *scan, const char *at)
{
    size_t size_before = scan->found[VALUES].size;
    int64_t start = at - scan->text, count = 0;
    for (; !ends_content(*at); count++) {
        Decimal number;
        at = read_number(at, &number);
        double value = at == NULL ? HUGE_VAL : round_decimal(number, &scan->released);
        if (fabs(value) > DBL_MAX) {
            scan->found[VALUES].size = size_before;
            return NULL;
        }
        append(&scan->found[VALUES], &value, sizeof value);
        while (is_space(*at))
            at++;
    }
    if (count > 0) {
        append(&scan->found[LINES], &scan->line, sizeof scan->line);
        append(&scan->found[COUNTS], &count, sizeof count);
        append(&scan->found[STARTS], &start, sizeof start);
    }
    return at;
}

static const char *line_end(const Scan *scan, const char *at)
{
    return memchr(at, '\n', (size_t)(scan->end - at));
}

/* Take a line that is no row, as far as any comment, and return where that part ends. */
static const char *scan_other(Scan *scan, const char *start, bool is_statement)
{
    const char *end = line_end(scan, start), *comment = memchr(start, '!', (size_t)(end - start));
    Span content = {scan->line, start, comment != NULL ? comment : end};
    if (is_statement) {
        append(&scan->found[STATEMENTS], &content, sizeof content);
    } else {
        for (; scan->rest_line < scan->line; scan->rest_line++)
            append(&scan->found[REST], "\n", 1);
        append(&scan->found[REST], start, (size_t)(content.end - start));
    }
    return content.end;
}

/* Take the comment that follows a "!", and return the end of its line. */
static const char *scan_comment(Scan *scan, const char *start)
{
    const char *end = line_end(scan, start);
    Span text = {scan->line, start, end};
    while (is_space(*text.start))
        text.start++;
    while (text.end > text.start && is_space(text.end[-1]))
        text.end--;
    append(&scan->found[COMMENTS], &text, sizeof text);
    append(&scan->found[RAW], start, (size_t)(end + 1 - start));
    return end;
}

static void scan_lines(Scan *scan)
{
    for (const char *at = scan->text; at < scan->end; at++, scan->line++) {
        const char *first = at;
        while (is_space(*first))
            first++;
        const char *row_end = scan_row(scan, first);
        at = row_end != NULL ? row_end : scan_other(scan, at, *first == '#' || *first == '[');
        if (*at == '!')
            at = scan_comment(scan, at + 1);
    }
    if (scan->found[REST].size > 0)
        append(&scan->found[REST], "\n", 1);
}

/* Return whether there is only printable ASCII, with tabs and line feeds. */
static bool is_legal(Buffer text)
{
    unsigned char illegal = 0; /* a loop without branches is done many bytes at a time */
    for (size_t i = 0; i < text.size; i++) {
        unsigned char c = (unsigned char)text.bytes[i];
        illegal |= (c > '~') | ((c < ' ') & (c != '\t') & (c != '\n'));
    }
    return !illegal;
}

/* ---- Python's objects. After an exception, no more of them are made. ---- */

static PyObject *as_bytearray(Buffer buffer)
{
    Py_ssize_t size = (Py_ssize_t)buffer.size;
    return PyErr_Occurred() ? NULL : PyByteArray_FromStringAndSize(buffer.bytes, size);
}

static PyObject *as_str(const char *start, size_t size)
{
    if (PyErr_Occurred())
        return NULL;
    return PyUnicode_DecodeUTF8(size > 0 ? start : "", (Py_ssize_t)size, NULL);
}

static PyObject *text_of(Span span) { return as_str(span.start, (size_t)(span.end - span.start)); }
static PyObject *line_of(Span span) { return PyLong_FromLongLong(span.line); }
static PyObject *pair_of(Span span) { return Py_BuildValue("NN", line_of(span), text_of(span)); }

static PyObject *as_list(Buffer spans, PyObject *(*item_of)(Span))
{
    Py_ssize_t count = (Py_ssize_t)(spans.size / sizeof(Span));
    PyObject *list = PyErr_Occurred() ? NULL : PyList_New(count);
    for (Py_ssize_t i = 0; list != NULL && i < count; i++) {
        PyObject *item = item_of(((const Span *)spans.bytes)[i]);
        if (item == NULL || PyList_SetItem(list, i, item) < 0)
            Py_CLEAR(list);
    }
    return list;
}

/* The text is UTF-8, and ends in a line feed. */
static PyObject *scan_text(const char *text, size_t size, int64_t line)
{
    Scan scan = {.text = text, .end = text + size, .line = line, .rest_line = line};
    scan.found[VALUES] = grown(scan.found[VALUES], size / 2); /* which most chunks never outgrow */
    scan.released = size >= LONG_RUN ? PyEval_SaveThread() : NULL;
    scan_lines(&scan);
    Buffer *found = scan.found;
    bool comments_are_legal = is_legal(found[RAW]);
    hold_gil(&scan.released);

    for (int i = 0; i < BUFFER_COUNT; i++)
        if (found[i].is_incomplete)
            PyErr_NoMemory();
    PyObject *result = Py_BuildValue(
        "(NNNN)(NNN)NNN", as_bytearray(found[VALUES]), as_bytearray(found[LINES]),
        as_bytearray(found[COUNTS]), as_bytearray(found[STARTS]), as_list(found[COMMENTS], text_of),
        as_list(found[COMMENTS], line_of),
        as_str(found[RAW].bytes, found[RAW].size - (found[RAW].size > 0)),
        PyBool_FromLong(comments_are_legal), as_list(found[STATEMENTS], pair_of),
        as_str(found[REST].bytes, found[REST].size));
    for (int i = 0; i < BUFFER_COUNT; i++)
        free(found[i].bytes);
    return result;
}

/* Return the numbers that begin at these places of such a text, times ten to the `shift`. */
static PyObject *scan_starts(const char *text, size_t size, PyObject *starts, int shift)
{
    PyObject *result = PyByteArray_FromObject(starts); /* each start becomes its number */
    if (result == NULL)
        return NULL;
    char *item = PyByteArray_AsString(result);
    PyThreadState *released = NULL;
    for (Py_ssize_t left = PyByteArray_Size(result) / 8; left > 0; left--, item += 8) {
        uint64_t start;
        Decimal number;
        memcpy(&start, item, sizeof start);
        if (start >= size || read_number(text + start, &number) == NULL) {
            PyErr_SetString(PyExc_ValueError, "no number starts there");
            break;
        }
        number.exponent += shift;
        double value = round_decimal(number, &released);
        memcpy(item, &value, sizeof value);
    }
    if (PyErr_Occurred())
        Py_CLEAR(result);
    return result;
}

/* ---- The module. c_scanner.pyi describes its functions. ---- */

/* The format "s#" would do this, but with Python 3.13's headers it fails on older Pythons. */
static const char *whole_lines(PyObject *string, Py_ssize_t *size)
{
    const char *text = PyUnicode_AsUTF8AndSize(string, size);
    if (text == NULL || *size == 0 || text[*size - 1] == '\n')
        return text;
    PyErr_SetString(PyExc_ValueError, "the text must end in a line feed");
    return NULL;
}

static PyObject *scan(PyObject *module, PyObject *arguments)
{
    PyObject *string;
    Py_ssize_t size;
    long long line;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "UL", &string, &line))
        return NULL;
    const char *text = whole_lines(string, &size);
    return text == NULL ? NULL : scan_text(text, (size_t)size, line);
}

static PyObject *numbers_at(PyObject *module, PyObject *arguments)
{
    PyObject *string, *starts;
    Py_ssize_t size;
    int shift;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "UYi", &string, &starts, &shift))
        return NULL;
    const char *text = whole_lines(string, &size);
    return text == NULL ? NULL : scan_starts(text, (size_t)size, starts, shift);
}

static PyMethodDef functions[] = {
    {"scan", scan, METH_VARARGS, NULL}, {"numbers_at", numbers_at, METH_VARARGS, NULL}, {0}};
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

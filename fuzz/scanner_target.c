/* libFuzzer's target for the C scanner. `fuzz/run_scanner_target` builds and runs it.
 *
 * The scanner must refuse exactly what a plain statement of the grammar refuses, and give the
 * bits that the C library's strtod gives. That routine shares no code with the scanner or with
 * Python, and glibc's rounds correctly.
 *
 * The sum of an input's bytes chooses how it is used: as the text itself, or as the recipe for a
 * number that is hard to round, which mutating text would seldom find.
 */

#include "../touchstone/syntax/fast/c_scanner.c"

#include <math.h>

#if LDBL_MANT_DIG < 64
#error "This target needs a long double that holds the point halfway between two doubles."
#endif

#define MOST_TEXT (2 * LONG_RUN)
#define DIGITS "0123456789"

static struct {
    unsigned long long refused, numbers, halfway, subnormal, long_words, long_runs;
} seen;

static void require(bool holds, const char *what, const char *text, size_t size)
{
    if (!holds) {
        fprintf(stderr, "wrong %s for: %.*s\n", what, (int)size, text);
        abort();
    }
}

/* ---- The expected reading ---- */

static bool is_number(const char *word)
{
    word += *word == '+' || *word == '-';
    size_t whole = strspn(word, DIGITS);
    size_t point = word[whole] == '.';
    size_t fraction = strspn(word + whole + point, DIGITS);
    word += whole + point + fraction;
    if (whole + fraction == 0)
        return false;
    if (*word != 'e' && *word != 'E')
        return *word == '\0';
    word += 1 + (word[1] == '+' || word[1] == '-');
    return *word != '\0' && word[strspn(word, DIGITS)] == '\0';
}

static double shifted_value(const char *word, int shift)
{
    static char shifted[MOST_TEXT + 32];
    size_t length = strcspn(word, "eE");
    long long exponent = word[length] ? strtoll(word + length + 1, NULL, 10) : 0;
    if (shift == 0 || exponent > 1000000 || exponent < -1000000)
        return strtod(word, NULL);
    memcpy(shifted, word, length);
    sprintf(shifted + length, "e%lld", exponent + shift);
    return strtod(shifted, NULL);
}

static struct {
    double values[MOST_TEXT], firsts[MOST_TEXT];
    int64_t lines[MOST_TEXT], counts[MOST_TEXT];
    size_t numbers, rows;
} expected;

/* Fill in `expected`, or return false if the text is to be refused. */
static bool read_plainly(const char *text, size_t size, int64_t line, int shift)
{
    static char copy[MOST_TEXT + 1];
    if (memchr(text, '\0', size) || (size > 0 && text[size - 1] != '\n'))
        return false;
    memcpy(copy, text, size);
    copy[size] = '\0';
    expected.numbers = expected.rows = 0;
    for (char *rest = copy; rest != NULL; line++) {
        int64_t count = 0;
        for (char *word = strtok(strsep(&rest, "\n"), " \t"); word; word = strtok(NULL, " \t")) {
            double value = strtod(word, NULL);
            if (!is_number(word) || isinf(value))
                return false;
            expected.values[expected.numbers++] = value;
            if (count++ == 0)
                expected.firsts[expected.rows] = shift ? shifted_value(word, shift) : value;
            seen.subnormal += fpclassify(value) == FP_SUBNORMAL;
            seen.long_words += strlen(word) > 100;
        }
        expected.lines[expected.rows] = line;
        expected.counts[expected.rows] = count;
        expected.rows += count > 0;
    }
    return true;
}

/* ---- The comparison ---- */

static bool holds(PyObject *arrays, int index, const void *items, size_t count)
{
    PyObject *array = PyTuple_GetItem(arrays, index);
    return (size_t)PyByteArray_Size(array) == count * ITEM_SIZE
           && memcmp(PyByteArray_AsString(array), items, count * ITEM_SIZE) == 0;
}

static void compare(const char *original, size_t size, int shift)
{
    /* The copy has no spare byte, so AddressSanitizer sees any read past either end. */
    char *text = memcpy(malloc(size), original, size);
    PyObject *rows = scan_text(&(Scan){.text = text, .end = text + size, .first_line = 7});
    PyObject *firsts =
        scan_text(&(Scan){.text = text, .end = text + size, .first_only = true, .shift = shift});
    require(rows && firsts, "exception", text, size);

    if (read_plainly(text, size, 7, shift)) {
        require(rows != Py_None && firsts != Py_None, "refusal", text, size);
        require(holds(rows, 0, expected.values, expected.numbers), "values", text, size);
        require(holds(rows, 1, expected.lines, expected.rows), "lines", text, size);
        require(holds(rows, 2, expected.counts, expected.rows), "counts", text, size);
        require(holds(firsts, 0, expected.firsts, expected.rows), "first column", text, size);
        seen.numbers += expected.numbers;
        seen.long_runs += size >= LONG_RUN;
    } else {
        require(rows == Py_None, "acceptance", text, size);
        seen.refused++;
    }
    Py_DECREF(rows);
    Py_DECREF(firsts);
    free(text);
}

/* ---- Making hard numbers ---- */

typedef struct {
    uint64_t bits;
    uint16_t size;
    uint8_t style, nudge;
} Recipe;

/* Write the point halfway between two doubles, to a few digits or in full, perhaps nudged. */
static int write_halfway(char *text, Recipe recipe, int shift)
{
    uint64_t fraction = recipe.bits & ((UINT64_C(1) << 52) - 1);
    uint64_t exponents[] = {
        recipe.size % 2047,      /* any double */
        recipe.size % 2,         /* subnormals, and their neighbours */
        1070 + recipe.size % 20, /* near 2^53, where an exact tie has few digits */
        960 + recipe.size % 110, /* as in real files */
    };
    uint64_t bits = exponents[recipe.style % 4] << 52 | fraction;
    double below;
    memcpy(&below, &bits, sizeof below);
    long double halfway = ((long double)below + nextafter(below, 0)) / 2;

    int style = recipe.style / 4, places = style == 63 ? 800 : style > 55 ? style : 14 + style % 8;
    sprintf(text, "%.*Le", places, halfway);
    char *mark = strchr(text, 'e');
    if (recipe.nudge % 3 == 1 && mark[-1] < '9')
        mark[-1]++;
    if (recipe.nudge % 3 == 2 && mark[-1] > '0')
        mark[-1]--;
    /* Half of them are hard only once they are shifted. */
    int exponent = atoi(mark + 1) - (recipe.nudge < 128 ? 0 : shift);
    seen.halfway++;
    return (int)(mark - text) + sprintf(mark, "e%d\n", exponent);
}

/* Write an integer of up to 20 digits times any power of ten, to reach every table entry. */
static int write_product(char *text, Recipe recipe)
{
    unsigned long long mantissa = recipe.bits >> recipe.style % 64;
    return sprintf(text, "%llue%d\n", mantissa, recipe.size % 700 - 360);
}

/* Write a long run of one digit before or after the point, and an exponent that offsets it. */
static int write_long_word(char *text, Recipe recipe)
{
    bool is_huge = recipe.nudge == 255 && recipe.style >= 240; /* rare, since it is slow */
    int length = recipe.size % (is_huge ? LONG_RUN + 4000 : 400);
    bool is_fraction = recipe.style % 2;
    int start = sprintf(text, is_fraction ? "-." : "+");
    memset(text + start, "0095"[recipe.style / 2 % 4], (size_t)length);
    int exponent = (is_fraction == (text[start] == '0') ? 1 : -1) * length;
    char *rest = text + start + length;
    return start + length + sprintf(rest, "%llue%d\n", (unsigned long long)recipe.bits, exponent);
}

/* ---- libFuzzer's entry points ---- */

static void report(void)
{
    printf("Compared %llu numbers: %llu at or near halfway, %llu subnormal, %llu of over 100 "
           "characters. %llu texts were refused, and %llu released the GIL.\n",
           seen.numbers, seen.halfway, seen.subnormal, seen.long_words, seen.refused,
           seen.long_runs);
}

int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    (void)count, (void)arguments;
    Py_InitializeEx(0);
    PyInit_c_scanner();
    return atexit(report);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static char text[MOST_TEXT];
    static const char alphabet[] = DIGITS DIGITS "00.. \t\n+-eE9";
    if (size == 0 || size > MOST_TEXT)
        return 0;
    unsigned sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += data[i];
    int kind = sum % 8, shift = 3 * (sum / 8 % 5);
    data++, size--; /* the first byte is free to steer the sum */

    Recipe recipe = {0};
    memcpy(&recipe, data, size < sizeof recipe ? size : sizeof recipe);
    /* Mutations stay near a few inputs, so most recipes are scattered by the bytes after them. */
    for (size_t i = sizeof recipe; i < size; i++)
        recipe.bits = (recipe.bits ^ recipe.bits >> 29 ^ data[i]) * UINT64_C(0x9E3779B97F4A7C15);
    if (size > sizeof recipe)
        recipe.size ^= (uint16_t)(recipe.bits >> 48);
    if (kind == 0) { /* any bytes, which may stop in the middle of a word */
        memcpy(text, data, size);
    } else if (kind <= 2) { /* only the characters of rows, and a last line feed */
        for (size_t i = 0; i < size; i++)
            text[i] = alphabet[data[i] % (sizeof alphabet - 1)];
        text[size++] = '\n';
    } else if (kind <= 5) {
        size = (size_t)write_halfway(text, recipe, shift);
    } else if (kind == 6) {
        size = (size_t)write_product(text, recipe);
    } else {
        size = (size_t)write_long_word(text, recipe);
    }
    compare(text, size, shift);
    return 0;
}

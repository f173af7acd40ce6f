/* libFuzzer's target for the C scanner. `fuzz/run_scanner_target` builds and runs it.
 *
 * The scanner must sort each line as a plain statement of the grammar does, and give the bits that
 * the C library's strtod gives. That routine shares no code with the scanner or with Python, and
 * glibc's rounds correctly.
 *
 * The sum of an input's bytes chooses how it is used: as the text itself, or as the recipe for a
 * number that is hard to round, which mutating text would seldom find.
 */

#include "../touchstone/syntax/fast/c_scanner.c"

#if LDBL_MANT_DIG < 64
#error "This target needs a long double that holds the point halfway between two doubles."
#endif

#define MOST_TEXT (2 * LONG_RUN)
#define DIGITS "0123456789"
#define PART PyTuple_GetItem

static struct {
    unsigned long long numbers, halfway, subnormal, long_words, comments, statements, others;
    unsigned long long long_runs;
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

typedef struct {
    int64_t line;
    const char *text;
    size_t size;
} Piece;

static struct {
    double values[MOST_TEXT], firsts[MOST_TEXT];
    int64_t lines[MOST_TEXT], counts[MOST_TEXT], starts[MOST_TEXT];
    Piece comments[MOST_TEXT], statements[MOST_TEXT];
    char raw[MOST_TEXT], rest[MOST_TEXT];
    size_t numbers, rows, comment_count, statement_count, raw_size, rest_size;
    bool is_legal;
} expected;

static Piece without_indent(Piece piece)
{
    while (piece.size > 0 && (piece.text[0] == ' ' || piece.text[0] == '\t'))
        piece.text++, piece.size--;
    return piece;
}

/* Add a line's numbers to `expected`, or return false if it has any other word. */
static bool expect_row(Piece content, int64_t start, int shift)
{
    static char copy[MOST_TEXT + 1];
    if (memchr(content.text, '\0', content.size))
        return false;
    memcpy(copy, content.text, content.size);
    copy[content.size] = '\0';
    size_t count = 0;
    for (char *word = strtok(copy, " \t"); word; word = strtok(NULL, " \t"), count++) {
        double value = is_number(word) ? strtod(word, NULL) : INFINITY;
        if (isinf(value))
            return false;
        expected.values[expected.numbers + count] = value;
        if (count == 0)
            expected.firsts[expected.rows] = shift ? shifted_value(word, shift) : value;
        seen.subnormal += fpclassify(value) == FP_SUBNORMAL;
        seen.long_words += strlen(word) > 100;
    }
    expected.numbers += count;
    expected.lines[expected.rows] = content.line;
    expected.counts[expected.rows] = (int64_t)count;
    expected.starts[expected.rows] = start;
    expected.rows += count > 0;
    return true;
}

static void expect_comment(Piece raw)
{
    if (expected.comment_count > 0)
        expected.raw[expected.raw_size++] = '\n';
    for (size_t i = 0; i < raw.size; i++) {
        expected.raw[expected.raw_size++] = raw.text[i];
        if (raw.text[i] != '\t' && (raw.text[i] < 32 || raw.text[i] > 126))
            expected.is_legal = false;
    }
    Piece text = without_indent(raw);
    while (text.size > 0 && memchr(" \t", text.text[text.size - 1], 2))
        text.size--;
    expected.comments[expected.comment_count++] = text;
}

/* Fill in `expected`. */
static void read_plainly(const char *text, size_t size, int64_t line, int shift)
{
    size_t blanked_size = 0; /* of the whole text, once all but the other lines are blank */
    expected.numbers = expected.rows = expected.comment_count = expected.statement_count = 0;
    expected.raw_size = expected.rest_size = 0;
    expected.is_legal = true;
    for (const char *at = text, *end; at < text + size; at = end + 1, line++) {
        end = memchr(at, '\n', (size_t)(text + size - at));
        const char *mark = memchr(at, '!', (size_t)(end - at));
        if (mark != NULL)
            expect_comment((Piece){line, mark + 1, (size_t)(end - mark - 1)});
        Piece content = {line, at, (size_t)((mark != NULL ? mark : end) - at)};
        Piece words = without_indent(content);
        if (words.size > 0 && memchr("#[", words.text[0], 2)) {
            expected.statements[expected.statement_count++] = content;
        } else if (!expect_row(words, words.text - text, shift)) {
            memcpy(expected.rest + blanked_size, content.text, content.size);
            blanked_size += content.size;
            expected.rest_size = blanked_size + 1;
            seen.others++;
        }
        expected.rest[blanked_size++] = '\n';
    }
}

/* ---- The comparison ---- */

static bool is_array(PyObject *array, const void *items, size_t count)
{
    return (size_t)PyByteArray_Size(array) == 8 * count
           && memcmp(PyByteArray_AsString(array), items, 8 * count) == 0;
}

static bool is_text(PyObject *string, const char *text, size_t size)
{
    Py_ssize_t found_size;
    const char *found = PyUnicode_AsUTF8AndSize(string, &found_size);
    return (size_t)found_size == size && memcmp(found, text, size) == 0;
}

static bool is_piece(PyObject *line, PyObject *string, Piece piece)
{
    return PyLong_AsLongLong(line) == piece.line && is_text(string, piece.text, piece.size);
}

static bool are_comments(PyObject *lines, PyObject *texts)
{
    Py_ssize_t count = (Py_ssize_t)expected.comment_count;
    bool are_same = PyList_Size(lines) == count && PyList_Size(texts) == count;
    for (Py_ssize_t i = 0; are_same && i < count; i++)
        are_same = is_piece(PyList_GetItem(lines, i), PyList_GetItem(texts, i), expected.comments[i]);
    return are_same;
}

static bool are_statements(PyObject *pairs)
{
    bool are_same = (size_t)PyList_Size(pairs) == expected.statement_count;
    for (Py_ssize_t i = 0; are_same && i < PyList_Size(pairs); i++) {
        PyObject *pair = PyList_GetItem(pairs, i);
        are_same = is_piece(PART(pair, 0), PART(pair, 1), expected.statements[i]);
    }
    return are_same;
}

static void compare(const char *original, size_t size, int shift)
{
    /* The copy has no spare byte, so AddressSanitizer sees any read past either end. */
    char *text = memcpy(malloc(size), original, size);
    read_plainly(text, size, 7, shift);
    PyObject *found = scan_text(text, size, 7);
    require(found != NULL, "exception", text, size);

    PyObject *rows = PART(found, 0), *comments = PART(found, 1);
    require(is_array(PART(rows, 0), expected.values, expected.numbers), "values", text, size);
    require(is_array(PART(rows, 1), expected.lines, expected.rows), "lines", text, size);
    require(is_array(PART(rows, 2), expected.counts, expected.rows), "counts", text, size);
    require(is_array(PART(rows, 3), expected.starts, expected.rows), "starts", text, size);
    require(are_comments(PART(comments, 1), PART(comments, 0)), "comments", text, size);
    require(is_text(PART(comments, 2), expected.raw, expected.raw_size), "raw text", text, size);
    require((PART(found, 2) == Py_True) == expected.is_legal, "legality", text, size);
    require(are_statements(PART(found, 3)), "statements", text, size);
    require(is_text(PART(found, 4), expected.rest, expected.rest_size), "rest", text, size);

    PyObject *firsts = scan_starts(text, size, PART(rows, 3), shift);
    require(firsts && is_array(firsts, expected.firsts, expected.rows), "first column", text, size);
    Py_DECREF(firsts);
    if (size > 16 && size % 16 == 0) { /* starts that are none may be refused, but do no harm */
        Py_XDECREF(scan_starts(text, size, PART(rows, size % 32 ? 0 : 2), shift));
        PyErr_Clear();
    }

    seen.numbers += expected.numbers;
    seen.comments += expected.comment_count;
    seen.statements += expected.statement_count;
    seen.long_runs += size >= LONG_RUN;
    Py_DECREF(found);
    free(text);
}

/* ---- Making lines ---- */

/* Write any bytes as UTF-8. Those beyond ASCII become a no-break space or another Latin letter. */
static size_t write_bytes(char *text, const uint8_t *data, size_t size)
{
    char *at = text;
    for (size_t i = 0; i < size; i++) {
        if (data[i] >= 0x80)
            *at++ = (char)(0xC0 | data[i] >> 6);
        *at++ = (char)(data[i] >= 0x80 ? data[i] & 0xBF : data[i]);
    }
    return (size_t)(at - text);
}

static size_t write_from(const char *alphabet, char *text, const uint8_t *data, size_t size)
{
    for (size_t i = 0, count = strlen(alphabet); i < size; i++)
        text[i] = alphabet[data[i] % count];
    return size;
}

/* Repeat a text until every buffer has had to grow, and the GIL is released. */
static size_t repeat(char *text, size_t size)
{
    size_t total = size;
    for (; total < LONG_RUN; total += size)
        memcpy(text + total, text, size);
    return total;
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
           "characters. There were %llu comments, %llu statements and %llu other lines, and "
           "%llu texts released the GIL.\n",
           seen.numbers, seen.halfway, seen.subnormal, seen.long_words, seen.comments,
           seen.statements, seen.others, seen.long_runs);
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
    if (size == 0 || size > LONG_RUN / 2)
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
    if (kind <= 3) {
        const char *of_rows = DIGITS DIGITS "00.. \t\n+-eE9", *of_lines = "0159.-e  \t\n\n!#[x\x7f";
        size = kind == 0 ? write_bytes(text, data, size)
                         : write_from(kind == 1 ? of_rows : of_lines, text, data, size);
        text[size++] = '\n';
        if (recipe.bits % 101 == 100 && sum % 199 == 0) /* rare, since it is slow */
            size = repeat(text, size);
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

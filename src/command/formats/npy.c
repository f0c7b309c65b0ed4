/* NumPy's .npy: a mark, a version, the length of a header, the header as a Python dictionary with
 * the keys descr, fortran_order and shape, and then the bare numbers. */
#include "formats.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VERSION_AT = 6, LENGTH_AT = 8 };

struct array {
    char kind; /* f, i, u or b */
    size_t size;
    bool big_endian;
    bool by_columns;
    long shape[2];
    const unsigned char *data;
};

bool npy_recognise(const struct file *file)
{
    return starts_with(file->bytes, "\x93NUMPY");
}

static uint64_t unsigned_at(const unsigned char *bytes, size_t size, bool big_endian)
{
    uint64_t value = 0;
    for (size_t k = 0; k < size; k++) {
        value = value << 8U | bytes[big_endian ? k : size - 1 - k];
    }
    return value;
}

/* What follows the key and its colon, or "". */
static const char *value_of(const char *header, const char *key)
{
    const char *place = strstr(header, key);
    return place ? place + strlen(key) + strspn(place + strlen(key), "'\": ") : "";
}

static bool read_type(struct array *a, const char *header, const char *name)
{
    const char *type = value_of(header, "descr");
    const size_t length = strcspn(type, "'\"");
    const bool simple = length == 3 && strchr("<>|", type[0]) && strchr("1248", type[2]);
    if (!simple || !strchr(type[2] == '1' ? "iub" : "iuf", type[1])) {
        return refuse(name, 0,
                      "the array's type '%.*s' is not a real or integer one of up to 8 bytes: %s",
                      min_int((int)length, 20), type,
                      length > 1 && type[1] == 'c' ? "codls solves real problems only"
                                                   : "save it with astype(float)");
    }
    a->big_endian = type[0] == '>';
    a->kind = type[1];
    a->size = (size_t)(type[2] - '0');
    return true;
}

/* A vector is a column. */
static bool read_shape(struct array *a, const char *header, const char *name)
{
    const char *order = value_of(header, "fortran_order");
    const char *p = value_of(header, "shape");
    a->by_columns = starts_with(order, "True");
    a->shape[0] = a->shape[1] = 1;
    int count = 0;
    const bool opened = *p == '(';
    for (p += strspn(p, "( "); *p && strchr(DIGITS, *p); count++) {
        char *end = NULL;
        a->shape[count % 2] = strtol(p, &end, 10);
        p = end + strspn(end, "L, ");
    }
    if (!opened || *p != ')' || (!a->by_columns && !starts_with(order, "False"))) {
        return refuse(name, 0, "the header of this .npy file gives no shape or no order");
    }
    return count <= 2 ||
           refuse(name, 0, "the array has %d dimensions: reshape it to a matrix", count);
}

/* IEEE 754 formats differ only in the widths of their fields. */
static double float_of(uint64_t bits, size_t size)
{
    const unsigned fraction_width = size == 2 ? 10 : size == 4 ? 23 : 52;
    const unsigned exponent_width = 8 * (unsigned)size - 1 - fraction_width;
    const uint64_t one = UINT64_C(1) << fraction_width;
    const int top = (1 << exponent_width) - 1;
    const int exponent = (int)(bits >> fraction_width) & top;
    const uint64_t fraction = bits & (one - 1);
    const double magnitude = exponent == top
                                 ? (fraction ? NAN : INFINITY)
                                 : ldexp((double)(exponent ? one + fraction : fraction),
                                         max_int(exponent, 1) - top / 2 - (int)fraction_width);
    return bits >> (8 * size - 1) ? -magnitude : magnitude;
}

/* An integer keeps its digits, since it may have more than a double holds. */
static void read_entry(const struct array *a, size_t place, struct grid *grid, int i, int j)
{
    const uint64_t bits = unsigned_at(a->data + place * a->size, a->size, a->big_endian);
    if (a->kind == 'f') {
        *grid_at(grid, i, j) = float_of(bits, a->size);
        return;
    }
    const bool negative = a->kind == 'i' && bits >> (8 * a->size - 1);
    const uint64_t magnitude = negative ? (~bits & (UINT64_MAX >> (64 - 8 * a->size))) + 1
                               : a->kind == 'b' && bits ? 1U
                                                        : bits;
    char text[24];
    snprintf(text, sizeof text, "%s%" PRIu64, negative ? "-" : "", magnitude);
    struct decimal number;
    number_read(text, PLAIN, &number);
    grid_set(grid, i, j, &number);
}

bool npy_read(const struct file *file, long bits, struct grid *grid)
{
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    const int version = file->size >= LENGTH_AT + 4 ? bytes[VERSION_AT] : 0;
    const size_t header_at = LENGTH_AT + (version == 1 ? 2 : 4);
    const size_t length =
        version ? unsigned_at(bytes + LENGTH_AT, header_at - LENGTH_AT, false) : 0;
    if (version < 1 || version > 3 || length > file->size - header_at) {
        return refuse(file->name, 0, "this .npy file is cut short, or of a version after 3");
    }
    struct array a = {.data = bytes + header_at + length};
    const char *header = memcpy(allocate(length + 1, 1), file->bytes + header_at, length);
    if (!read_type(&a, header, file->name) || !read_shape(&a, header, file->name) ||
        !size_fits(a.shape[0], a.shape[1], bits, file->name, 0)) {
        return false;
    }
    const size_t rows = (size_t)a.shape[0];
    const size_t columns = (size_t)a.shape[1];
    const size_t given = file->size - header_at - length;
    if (given != rows * columns * a.size) {
        return refuse(file->name, 0,
                      "an array of %zu x %zu takes %zu bytes, but %zu follow the header", rows,
                      columns, rows * columns * a.size, given);
    }
    *grid = grid_for_text((int)rows, (int)columns);
    grid->is_single = a.kind == 'f' && a.size == sizeof(float);
    for (size_t k = 0; k < rows * columns; k++) {
        read_entry(&a, k, grid, (int)(a.by_columns ? k % rows : k / columns),
                   (int)(a.by_columns ? k / rows : k % columns));
    }
    return true;
}

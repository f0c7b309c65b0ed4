#include "text.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

const char *file_marked_as(const struct file *file, const struct file_mark *marks)
{
    while (marks->bytes &&
           (file->size < marks->size || memcmp(file->bytes, marks->bytes, marks->size) != 0)) {
        marks++;
    }
    return marks->meaning;
}

/* Harwell-Boeing's third line is a type of three letters, such as RRA, and then sizes. */
static bool is_harwell_boeing(const struct file *file)
{
    int end = 0;
    sscanf(formatted("%.399s", file->bytes),
           "%*[^\n]\n%*[0-9 \r]\n%*1[RCPIrcpi]%*1[SUHZRsuhzr]%*1[AEae]%*[ ]%*15[0-9] %*15[0-9] "
           "%*15[0-9]%n",
           &end);
    return end > 0;
}

/* What the file is and how to convert it, or null if it may be one of ours. */
static const char *foreign_format(const struct file *file)
{
    static const char matlab[] = "a MATLAB .mat file: write each matrix with writematrix(A, "
                                 "'A.csv'), or save -ascii -double";
    static const struct file_mark formats[] = {
        {"MATLAB 5.0 MAT", 14, matlab},
        {"MATLAB 7.3 MAT", 14, matlab},
        {"Octave-1-", 9, "Octave's binary format: write each matrix with save -ascii -double"},
        {"\x89HDF", 4, "an HDF5 file: write each matrix as CSV or as .npy"},
        {"PK\3\4", 4,
         "a workbook (.xlsx, .ods) or a zip archive (.npz): save the sheet as CSV, or unzip it"},
        {"\xd0\xcf\x11\xe0", 4, "a workbook (.xls): save the sheet as CSV"},
        {"\x1f\x8b", 2,
         "compressed with gzip (.gz): unpack it with gunzip, or pipe it in with zcat"},
        {"BZh91AY", 7, "compressed with bzip2: unpack it with bunzip2"},
        {"\3757zXZ", 5, "compressed with xz: unpack it with unxz"},
        {"\x28\xb5\x2f\xfd", 4, "compressed with zstd: unpack it with unzstd"},
        {"<stata_dta>", 11, "a Stata file, not text: export it as CSV"},
        {"$FL2", 4, "an SPSS file, not text: export it as CSV"},
        {"$FL3", 4, "an SPSS file, not text: export it as CSV"},
        {"PAR1\x15", 5, "a Parquet file: write the table as CSV"},
        {0}};
    if (file_marked_as(file, formats)) {
        return file_marked_as(file, formats);
    }
    /* MATLAB's oldest format has no mark, and Octave writes text under the same extension. */
    const char *extension = strrchr(file->name, '.');
    if (extension && strcasecmp(extension, ".mat") == 0 && memchr(file->bytes, 0, file->size)) {
        return matlab;
    }
    return is_harwell_boeing(file)
               ? "a Harwell-Boeing file: convert it to Matrix Market, as with SciPy's "
                 "mmwrite('A.mtx', hb_read(file)), or take that form from its collection"
               : NULL;
}

static bool read_all(struct file *file, FILE *stream)
{
    struct stat status;
    const bool regular = fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode);
    file->once = !regular || stream == stdin;
    for (size_t room = regular ? (size_t)status.st_size + 1 : 4096;
         room <= MOST_BYTES && !feof(stream) && !ferror(stream); room *= 2) {
        file->bytes = resize(file->bytes, room + 1, 1);
        file->size += fread(file->bytes + file->size, 1, room - file->size, stream);
        file->bytes[file->size] = '\0';
    }
    return ferror(stream) ? refuse(file->name, 0, "%s", strerror(errno))
                          : (file->bytes && feof(stream)) || file_refuse_size(file);
}

bool file_refuse_size(const struct file *file)
{
    return refuse(file->name, 0, "the file is too large: the limit is 4 GiB");
}

bool file_load(struct file *file, const char *path)
{
    const bool piped = strcmp(path, "-") == 0;
    *file = (struct file){.name = piped ? "standard input" : path};
    FILE *stream = piped ? stdin : fopen(path, "rb");
    if (!stream) {
        return refuse(file->name, 0, "%s", strerror(errno));
    }
    const bool read = read_all(file, stream);
    if (!piped) {
        fclose(stream);
    }
    const char *format = read ? foreign_format(file) : NULL;
    return read && (!format || refuse(file->name, 0, "this is %s", format));
}

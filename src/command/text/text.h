/* What all readers share: input as bytes and as UTF-8 lines, columns as the user gives them, and remedies. */
#ifndef CODLS_TEXT_H
#define CODLS_TEXT_H

#include "../base/messages.h"

#define MOST_BYTES ((size_t)1 << 32U)

struct file {
    const char *name;
    char *bytes; /* with a NUL after them */
    size_t size;
    bool once; /* it is a pipe, say, and cannot be read again */
};

/* The path "-" is standard input. Refuses what is too large, and the formats of other programs
 * that codls does not read. */
bool file_load(struct file *file, const char *path);

bool file_refuse_size(const struct file *file);

struct file_mark {
    const char *bytes;
    size_t size;
    const char *meaning;
};
/* The meaning of the first of the marks that the file starts with, or null. The list ends in zeros. */
const char *file_marked_as(const struct file *file, const struct file_mark *marks);

/* Lines of a file, counted from 1: ranges in rising order. No range at all stands for every line. */
struct line_range {
    long first;
    long last;
};

struct lines {
    struct line_range *ranges;
    size_t count;
};

/* Reads a list such as 1-21,25-. */
bool lines_parse(const char *list, struct lines *lines);
void lines_add(struct lines *lines, long first, long last);
bool lines_have(const struct lines *lines, long line);
/* As such a list, the lines that are not among the `dropped` ones; or null if that list would be long. */
const char *lines_without(const struct lines *lines, const struct lines *dropped);

/* What the user has said about the files. Zero means: find out. */
struct read_options {
    const char *encoding;
    char delimiter; /* ' ' stands for runs of blanks */
    char decimal;
    long skip;                 /* lines at the start of a table */
    struct lines lines;        /* the only ones of a table that are read */
    bool all_is_data;          /* the user gave those: no row in them is a summary or names */
    bool header;               /* the first row holds names, even if they look like numbers */
    bool after_comma;          /* the file before this one had decimal commas */
    char earlier_delimiter;    /* and this delimiter */
    struct strings wanted;     /* the columns that options ask for */
    bool takes_nan;            /* NaN and infinity are values, unless a label is so spelt */
    const char *const *labels; /* or null */
    int label_count;
    struct strings *hashes; /* if not null, it gets each file's name and SHA-256 */
    long bits;              /* a precision for which a whole file must be small enough, or 0 */
};

struct text {
    const char *name;
    char *next;           /* the lines that text_line has not returned, each ending in '\n' */
    long line;            /* the number of the last that it has */
    bool grouping_spaces; /* no-break spaces stood between digits, as only thousands are grouped */
};

/* The text is the file's bytes, which this changes. A byte-order mark overrules the encoding, which is
 * UTF-8 if null. */
bool text_decode(struct text *text, struct file *file, const char *encoding);
bool text_knows_encoding(const char *encoding);
/* The next line, cut off in place; null at the end. */
char *text_line(struct text *text);
#define refuse_line(text, ...) refuse((text)->name, (text)->line, __VA_ARGS__)

/* Past any spaces and tabs. */
char *skip_blanks(const char *p);

/* A key is a column as the user gives it: by name, or by number from 1. This splits a list at its commas. */
struct strings keys_of(const char *list);

/* How many of the names, which may be null, are the key: exactly, or failing that in either case.
 * Sets `place` to one of them. */
int key_matches(const char *const *names, int count, const char *key, int *place);

/* Finds a key among `count` columns, or refuses it in the name of that file. */
bool key_find(const char *const *names, int count, const char *key, const char *file, int *place);

/* Options that might get a refused file read. A reader proposes them as it refuses. The loader tries
 * each, and the message then names only those that work. remedy_text has their names in this order. */
enum remedy_option {
    GIVE_HEADER,
    GIVE_LINES,       /* to leave out a heading */
    GIVE_FEWER_LINES, /* or summaries */
    GIVE_ALL_LINES,   /* or to take them all as data */
    GIVE_SKIP_MISSING,
    GIVE_COLUMNS,
    GIVE_DELIMITER,
    GIVE_DECIMAL
};
enum { REMEDY_OPTIONS = GIVE_DECIMAL + 1 };

struct remedy {
    const char *before; /* the words before and after the option, in the advice */
    enum remedy_option option;
    const char *value; /* or null */
    const char *after;
};

enum { MOST_REMEDIES = 8 };

struct remedies {
    struct remedy each[MOST_REMEDIES];
    int count;
};

void propose(const char *before, enum remedy_option option, const char *value, const char *after);
/* Proposes --lines for those that are read now, less the dropped ones. */
void propose_lines(const char *before, enum remedy_option option, const struct lines *now,
                   struct lines dropped, const char *after);
#define LINES(first, last) ((struct lines){&(struct line_range){first, last}, 1})
/* Proposes each delimiter that stands in the text. */
void propose_delimiters(const char *text);
/* What has been proposed since the last call. */
struct remedies remedies_take(void);

/* The option as one would type it. */
char *remedy_text(const struct remedy *remedy);

#endif

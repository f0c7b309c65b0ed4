/* Headings, paragraphs and tables, rendered as text or as HTML. All strings are taken as text. */
#ifndef CODLS_DOCUMENT_H
#define CODLS_DOCUMENT_H

#include "../base/messages.h"

struct document {
    FILE *out;
    bool html;
    bool started;
};

/* A table, filled row by row. The first row is the header. */
struct sheet {
    size_t columns;
    size_t left; /* this many leading columns are set flush left */
    char **cells;
    size_t count;
};

void document_begin(struct document *d, const char *title, const char *subject);
void document_end(struct document *d);
void document_heading(struct document *d, const char *heading);
void document_paragraph(struct document *d, const char *format, ...) PRINTF(2, 3);
/* A remark right under the last paragraph. */
void document_aside(struct document *d, const char *format, ...) PRINTF(2, 3);
/* What must stand out. `kind` is pass, fail or ambiguous. */
void document_banner(struct document *d, const char *kind, const char *headline, const char *text);
/* An item of a list of explained terms. */
void document_item(struct document *d, bool first, const char *term, const char *text);

void sheet_add(struct sheet *s, const char *format, ...) PRINTF(2, 3);
/* Adds a string that the sheet will free. */
void sheet_take(struct sheet *s, char *text);
/* Writes the sheet and frees it. */
void document_table(struct document *d, struct sheet *s);

#endif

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
    struct strings cells;
};

void document_begin_page(struct document *d, const char *title, const char *subject);
void document_heading(struct document *d, const char *heading);
/* A paragraph, or a remark right under the last one; and the two as printf. */
void document_text(struct document *d, bool aside, char *text);
#define document_paragraph(d, ...) document_text(d, false, formatted(__VA_ARGS__))
#define document_aside(d, ...) document_text(d, true, formatted(__VA_ARGS__))
/* What must stand out. `kind` is pass, fail or ambiguous. */
void document_banner(struct document *d, const char *kind, const char *headline, const char *text);
/* An item of a list of explained terms. */
void document_item(struct document *d, bool first, const char *term, const char *text);

/* Adds a cell: as it is, or as printf. */
#define sheet_put(s, text) strings_add(&(s)->cells, text)
#define sheet_add(s, ...) sheet_put(s, formatted(__VA_ARGS__))
void document_table(struct document *d, const struct sheet *s);

#endif

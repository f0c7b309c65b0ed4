#include "document.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 96 };

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1a1a1a;background:#fff;"
    "max-width:60em;margin:2em auto;padding:0 1em}"
    "h1{font-size:1.5em;overflow-wrap:anywhere}"
    "h2{font-size:1.15em;margin-top:1.6em;border-bottom:1px solid #ccc;break-after:avoid}"
    ".sheet{overflow-x:auto}"
    "table{border-collapse:collapse;margin:.8em 0;font-size:.9em;font-variant-numeric:tabular-nums}"
    "td,th{padding:.1em .6em;text-align:right;white-space:nowrap}"
    "th{border-bottom:1px solid #888}"
    ".left{text-align:left;white-space:normal;overflow-wrap:anywhere;min-width:7em}"
    "tr:nth-child(even){background:#f4f4f4}"
    "b:after{content:':'}figure{margin:1em 0;break-inside:avoid}"
    "figcaption{font-size:.9em;color:#444}"
    ".banner{border-left:.6em solid;padding:.7em 1em;margin:1em 0}"
    ".banner strong{font-size:1.35em}.banner p{margin:.3em 0 0}small{display:block;color:#444}"
    ".pass{border-color:#007a4d;background:#e3f4ec}.fail{border-color:#b3261e;background:#fbe7e5}"
    ".ambiguous{border-color:#b07400;background:#fdf2d8}"
    "svg{width:100%;max-width:520px;font:13px system-ui,sans-serif}"
    "@media print{body{margin:0;font-size:10pt}table{font-size:8pt}.sheet{break-inside:avoid}}";

static void put_text(const struct document *d, const char *text)
{
    SCRATCH;
    if (d->html) {
        fputs(adopt(g_markup_escape_text(valid_text(text), -1), g_free), d->out);
    } else {
        put_plain(text, d->out);
    }
}

static void put_element(const struct document *d, const char *tag, const char *text)
{
    fprintf(d->out, "<%s>", tag);
    put_text(d, text);
    fprintf(d->out, "</%s>\n", tag);
}

/* In text, blocks are set apart by an empty line. */
static void begin_block(struct document *d)
{
    if (d->started && !d->html) {
        putc('\n', d->out);
    }
    d->started = true;
}

/* The columns that UTF-8 text takes on a terminal, whatever the user's locale is. */
static int width_of(const char *text)
{
    SCRATCH;
    int width = 0;
    for (const char *p = valid_text(text); *p; p = g_utf8_next_char(p)) {
        const gunichar c = g_utf8_get_char(p);
        width += g_unichar_iszerowidth(c) ? 0 : g_unichar_iswide(c) ? 2 : 1;
    }
    return width;
}

void document_begin_page(struct document *d, const char *title, const char *subject)
{
    fprintf(d->out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width\">\n<style>%s</style>\n",
            style);
    put_element(d, "title", title);
    fprintf(d->out, "<h1>%s: ", title);
    put_text(d, subject);
    fputs("</h1>\n", d->out);
}

void document_heading(struct document *d, const char *heading)
{
    begin_block(d);
    if (d->html) {
        put_element(d, "h2", heading);
    } else {
        fprintf(d->out, "== %s\n", heading);
    }
}

/* Fills lines with the words of text, which it cuts up. `used` columns of the first are taken. */
static void put_wrapped(const struct document *d, char *text, int used, int indent)
{
    for (const char *word; (word = strsep(&text, " "));) {
        if (used + 1 + width_of(word) > LINE_WIDTH) {
            used = fprintf(d->out, "\n%*s", indent, "") - 1;
        } else if (used > 0) {
            used += fprintf(d->out, " ");
        }
        put_text(d, word);
        used += width_of(word);
    }
    putc('\n', d->out);
}

void document_text(struct document *d, bool aside, char *text)
{
    if (!aside) {
        begin_block(d);
    }
    if (d->html) {
        put_element(d, aside ? "small" : "p", text);
    } else {
        put_wrapped(d, text, 0, 0);
    }
}

void document_banner(struct document *d, const char *kind, const char *headline, const char *text)
{
    if (d->html) {
        fprintf(d->out, "<div class=\"banner %s\">", kind);
        put_element(d, "strong", headline);
        put_element(d, "p", text);
        fputs("</div>\n", d->out);
    } else {
        document_paragraph(d, "%s", headline);
        document_aside(d, "%s", text);
    }
}

void document_item(struct document *d, bool first, const char *term, const char *text)
{
    if (first) {
        begin_block(d);
    }
    if (d->html) {
        fputs("<p>", d->out);
        put_element(d, "b", term);
        put_element(d, "span", text);
        fputs("</p>\n", d->out);
    } else {
        put_wrapped(d, formatted("%s", text), fprintf(d->out, "  %s:", term), 6);
    }
}

static void put_html_table(const struct document *d, const struct sheet *s)
{
    fputs("<div class=\"sheet\"><table>\n", d->out);
    for (size_t k = 0; k < s->cells.count; k++) {
        const size_t j = k % s->columns;
        const char *tag = k < s->columns ? "th" : "td";
        fprintf(d->out, "%s<%s%s>", j == 0 ? "<tr>" : "", tag,
                j < s->left ? " class=\"left\"" : "");
        put_text(d, s->cells.items[k]);
        fprintf(d->out, "</%s>%s", tag, j + 1 == s->columns ? "</tr>\n" : "");
    }
    fputs("</table></div>\n", d->out);
}

static void put_text_table(const struct document *d, const struct sheet *s)
{
    int *widths = allocate(s->columns, sizeof *widths);
    for (size_t k = 0; k < s->cells.count; k++) {
        widths[k % s->columns] = max_int(widths[k % s->columns], width_of(s->cells.items[k]));
    }
    int owed = 0; /* blanks, written only when something follows them */
    for (size_t k = 0; k < s->cells.count; k++) {
        const size_t j = k % s->columns;
        const int spare = widths[j] - width_of(s->cells.items[k]);
        owed += 2 + (j < s->left ? 0 : spare);
        if (*s->cells.items[k]) {
            fprintf(d->out, "%*s", owed, "");
            put_text(d, s->cells.items[k]);
            owed = 0;
        }
        owed += j < s->left ? spare : 0;
        if (j + 1 == s->columns) {
            putc('\n', d->out);
            owed = 0;
        }
    }
}

void document_table(struct document *d, const struct sheet *s)
{
    begin_block(d);
    (d->html ? put_html_table : put_text_table)(d, s);
}

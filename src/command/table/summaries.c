/* Rows that sum the others up. Fitted like data, they would give a wrong answer with every digit correct. */
#include "series.h"
#include "table.h"

#include <limits.h>
#include <math.h>

/* How surely a label names a summary. Max may be a person and SD a state, so those count only at the edge. */
enum sign { NO_SIGN, AT_THE_EDGE, ANYWHERE };

enum { WORD_ROOM = 16 };

static bool is_of_word(char c)
{
    return g_ascii_isalnum(c) || (unsigned char)c > 0x7f;
}

/* Takes the next word, in lower case and between two blanks. The dots of initials go, as in S.D. */
static bool take_word(const char **label, char word[WORD_ROOM])
{
    const char *p = *label;
    while (*p && !is_of_word(*p)) {
        p++;
    }
    size_t length = 1;
    for (; is_of_word(*p) || (*p == '.' && length == 2); p++) {
        word[length] = g_ascii_tolower(*p);
        length += *p != '.' && length < WORD_ROOM - 2;
    }
    word[0] = word[length] = ' ';
    word[length + 1] = '\0';
    *label = p;
    return length > 1;
}

static enum sign sign_of(const char *label)
{
    static const char sure[] =
        " total totals subtotal subtotals grandtotal sum sums mean means average averages avg "
        "median"
        " minimum maximum std stdv stdev stddev deviation variance summe gesamt insgesamt "
        "mittelwert"
        " somme moyenne totale totaal suma promedio Итого Всего 合计 合計 总计 平均 ";
    static const char unsure[] =
        " min max sd se sem stderr var count range all overall standard error dev st cv Σ ∑ Ø ";
    bool some = false;
    bool all_unsure = true;
    for (char word[WORD_ROOM]; take_word(&label, word); some = true) {
        if (strstr(sure, word)) {
            return ANYWHERE;
        }
        all_unsure = all_unsure && strstr(unsure, word);
    }
    return some && all_unsure ? AT_THE_EDGE : NO_SIGN;
}

bool may_name_summary(const char *cell)
{
    return !strchr(cell, ' ') && sign_of(cell) != NO_SIGN;
}

struct label {
    enum sign sign;
    const char *text;
};

/* The words before a row's first number are its labels. A later one is a remark, and counts only at the edge. */
static struct label label_of(const struct table *t, size_t i)
{
    const struct cells *c = &t->cells;
    const size_t row = t->rows[i];
    struct label found = {NO_SIGN, NULL};
    bool after_number = false;
    for (size_t j = 0; c->rows[row].numbers < c->rows[row].width && j < c->rows[row].width; j++) {
        after_number = after_number || is_number(cell_look(c, row, j));
        if (cell_look(c, row, j) != WORD) {
            continue;
        }
        const char *cell = cell_text(c, row, j);
        enum sign sign = after_number && strchr(cell, ' ') ? NO_SIGN : sign_of(cell);
        sign = after_number && sign == ANYWHERE ? AT_THE_EDGE : sign;
        found = sign > found.sign ? (struct label){sign, cell} : found;
    }
    return found;
}

static bool refuse_summaries(const struct table *t, struct lines lines, const char *why)
{
    const long line = lines.ranges[0].first;
    const bool is_one = lines.count == 1 && lines.ranges[0].last == line;
    struct line_range *last = &lines.ranges[lines.count - 1];
    last->last = last->last >= table_line(t, t->row_count - 1) ? LONG_MAX : last->last;
    propose_lines("", GIVE_FEWER_LINES, &t->cells.lines, lines,
                  is_one ? " leaves it out" : " leaves out all such rows");
    propose_lines("if it is data, give ", GIVE_ALL_LINES, &t->cells.lines, (struct lines){0}, "");
    return refuse(t->file, line, "%s, and may be a summary of the others%s", why,
                  lines_without(&t->cells.lines, &lines)
                      ? ""
                      : ": delete such rows, or leave them out with --lines");
}

/* Whether the only rule among the rows of data stands above the last. */
static bool ends_below_rule(const struct table *t)
{
    size_t last_rule = 0;
    size_t rules = 0;
    for (size_t row = t->rows[0]; row < t->rows[t->row_count - 1]; row++) {
        last_rule = t->cells.rows[row].is_rule ? row : last_rule;
        rules += t->cells.rows[row].is_rule;
    }
    return rules == 1 && t->row_count > 2 && last_rule > t->rows[t->row_count - 2];
}

bool check_labels(const struct table *t, const uint32_t *rows, size_t count)
{
    if (!t->ordinary || t->all_is_data || count == 0) {
        return true;
    }
    unsigned char *signs = allocate(count, 1);
    for (size_t k = 0; k < count; k++) {
        signs[k] = (unsigned char)label_of(t, rows[k]).sign;
    }
    /* The rows before `top` and from `bottom` on are the edges. If they meet, the words are a category. */
    size_t top = 0;
    size_t bottom = count;
    while (top < count && signs[top] != NO_SIGN) {
        top++;
    }
    while (bottom > top && signs[bottom - 1] != NO_SIGN) {
        bottom--;
    }
    struct lines found = {0};
    const char *why = NULL;
    for (size_t k = 0; k < count && top < count; k++) {
        if (k < top || k >= bottom || signs[k] == ANYWHERE) {
            const struct row *row = &t->cells.rows[t->rows[rows[k]]];
            lines_add(&found, row->line, (long)row->line + row->more_lines);
            why = why ? why
                      : formatted("the row is labelled '%s'", excerpt(label_of(t, rows[k]).text));
        }
    }
    if (!why && rows[count - 1] + 1 == t->row_count && ends_below_rule(t)) {
        lines_add(&found, table_line(t, t->row_count - 1), table_line(t, t->row_count - 1));
        why = "the last row stands alone below a rule";
    }
    return !why || refuse_summaries(t, found, why);
}

enum statistic { SUM, MEAN };

/* Whether row i of [A B] is that of three or more others, to the digits that it shows. Those must tell it from
 * ordinary data: a sum to 1% of itself, and a mean to 1% of the spread of its column. */
static bool is_statistic(const struct grid *a, const struct grid *b, int i, enum statistic kind)
{
    bool matches = a->rows > 3;
    bool some = false;
    for (int j = 0; j < a->columns + b->columns && matches; j++) {
        const struct series s = series_of(a, b, j);
        const struct places p = places_of(s.grid, i, s.j);
        long double sum = 0;
        double farthest = 0;
        for (int k = 0; k < a->rows; k++) {
            sum += k == i ? 0 : s.x[k];
            farthest = MAX(farthest, fabs(s.x[k] - s.x[i]));
        }
        const double size = kind == SUM ? fabs(s.x[i]) : farthest;
        const double rounding = p.none ? 0 : fmin(0.5 * exp10(p.last), 0.01 * size);
        matches =
            fabsl(sum / (kind == SUM ? 1 : a->rows - 1) - s.x[i]) <= rounding + 0x1p-40 * size;
        some = some || size != 0;
    }
    return matches && some;
}

bool check_sums(const struct table *t, const uint32_t *lines, const struct grid *a,
                const struct grid *b)
{
    if (!t->ordinary || t->all_is_data || t->row_count == 0) {
        return true;
    }
    /* A row of means has a label. Without one, it is more likely the centre of a design. */
    const struct row *last = &t->cells.rows[t->rows[t->row_count - 1]];
    const bool is_labelled = last->numbers < last->width;
    const int edges[] = {a->rows - 1, 0};
    for (size_t k = 0; k < G_N_ELEMENTS(edges); k++) {
        const bool is_sum = is_statistic(a, b, edges[k], SUM);
        if (is_sum || (is_labelled && is_statistic(a, b, edges[k], MEAN))) {
            const long line = lines[edges[k]];
            return refuse_summaries(
                t, LINES(line, line),
                formatted("this row is the %s of the rest", is_sum ? "sum" : "mean"));
        }
    }
    return true;
}

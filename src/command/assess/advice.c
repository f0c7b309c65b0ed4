/* Advice is a whole set of options, with which the command can be run again. */
#include "assessment.h"

#include <string.h>

static bool has_name_of(const char *word, const char *option)
{
    const size_t length = strcspn(word, "=");
    return length == strcspn(option, "=") && strncmp(word, option, length) == 0;
}

/* Records the given options with one more, unless that is null, and without those that it replaces. The warning
 * says what that gives. */
static void offer(char **warning, struct assessment *s, const char *option,
                  const char *const *replaced, const char *gain)
{
    struct strings words = {0};
    char *gone = NULL;
    for (size_t k = 0; k < s->request->words.count; k++) {
        const char *word = s->request->words.items[k];
        bool stays = !option || !has_name_of(word, option);
        for (const char *const *other = replaced; other && *other; other++) {
            if (has_name_of(word, *other)) {
                stays = false;
                append(&gone, "%s%s", gone ? " and " : "", *other);
            }
        }
        if (stays) {
            strings_add(&words, word);
        }
    }
    if (option) {
        const size_t name = strcspn(option, "=");
        strings_add(&words, option);
        append(warning, " %.*s%s%s", (int)name, option, option[name] ? " " : "",
               option[name] ? option + name + 1 : "");
        append(warning, gone ? ", in place of %s," : "%s", gone ? gone : "");
    } else {
        append(warning, " Leaving out %s", gone);
    }
    append(warning, " gives %s.", gain);
    s->advice = grow(s->advice, s->advice_count, sizeof *s->advice);
    s->advice[s->advice_count++] = words;
}

/* The right answer is the exact solution wherever refinement falls short, so it needs no trial. */
void advise_right_answer(char **warning, struct assessment *s, const char *gain)
{
    static const char *const of_mb02qd[] = {
        "--mb02qd",          "--rcond",         "--svlmax", "--bits",
        "--initial-columns", "--scale-columns", "--refine", NULL};
    const struct request *o = s->request;
    const struct problem *p = s->problem;
    const struct facts *f = &s->facts;
    const bool exact_serves =
        f->exact.rank >= 0 && !p->data.inverse && exact_work(p) <= PATIENT_WORK;
    const bool has_rank = f->refined ? f->refined->rank == f->rank : s->answer->rank == f->rank;
    if (o->command == EXPLAIN || p->free_elements.values || !(exact_serves || has_rank)) {
        return;
    }
    if (!p->data.from_table) { /* the file itself has RCOND */
        if (o->command == SOLVE && exact_serves && f->exact.rank == f->rank) {
            offer(warning, s, "--exact", of_mb02qd, gain);
        }
    } else if (request_names_mb02qd(o) || !is_right_answer(s->answer)) {
        offer(warning, s, o->command == AUDIT ? "--refine" : NULL, of_mb02qd, gain);
    }
}

/* The independent predictors as an option: by their names where those are plain and unique, else by number. */
static char *columns_to_keep(const struct data *data, const struct rounded_rank *found)
{
    const struct grid *g = &data->predictors;
    char *option = NULL;
    for (int j = 0; j < g->columns; j++) {
        bool kept = false;
        for (int k = 0; k < found->rank; k++) {
            kept = kept || found->order[k] == j + 1 + data->intercept;
        }
        const char *name = g->names ? g->names[j] : "";
        const bool plain =
            *name &&
            !name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_." DIGITS)] &&
            key_matches(g->names, g->columns, name, &(int){0}) == 1;
        if (kept) {
            append(&option, "%s%s",
                   option ? "," : "--columns=", plain ? name : formatted("%d", g->numbers[j]));
        }
    }
    return option;
}

void advise_on_dependence(char **warning, struct assessment *s, const struct rounded_rank *found)
{
    const struct problem *p = s->problem;
    /* Other files and options count the columns as they are. */
    const bool fixed =
        !p->data.from_table || p->initial || p->free_elements.values || p->solution.values;
    char *option = fixed ? NULL : columns_to_keep(&p->data, found);
    if (option) {
        offer(warning, s, option, NULL, "columns that are independent");
    }
}

/* Advice is a whole set of options. It is given only if it has no clash, and if it helps. */
#include "advice.h"

#include "../text/keys.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool has_name_of(const char *word, const char *option)
{
    const size_t length = strcspn(word, "=");
    return length == strcspn(option, "=") && strncmp(word, option, length) == 0;
}

/* Records the given options with one more, and without those that it replaces. Returns it in words. */
static char *offer(const struct assessing *s, const char *option, const char *const *replaced)
{
    struct strings words = {0};
    char *gone = NULL;
    for (size_t k = 0; k < s->request->words.count; k++) {
        const char *word = s->request->words.items[k];
        bool stays = !has_name_of(word, option);
        for (const char *const *other = replaced; other && *other; other++) {
            if (has_name_of(word, *other)) {
                stays = false;
                append(&gone, "%s%s", gone ? " and " : ", in place of ", *other);
            }
        }
        if (stays) {
            strings_take(&words, formatted("%s", word));
        }
    }
    strings_take(&words, formatted("%s", option));
    struct assessment *a = s->assessment;
    a->advice = grow(a->advice, a->advice_count, sizeof *a->advice);
    a->advice[a->advice_count++] = words;
    char *text = formatted("%s%s%s", option, gone ? gone : "", gone ? "," : "");
    if (strchr(option, '=')) {
        *strchr(text, '=') = ' ';
    }
    free(gone);
    return text;
}

/* The fewest correct digits that a changed request would get, if it has no clash and reaches that rank; or -1. */
static double digits_with(const struct assessing *s, const struct request *changed, int rank)
{
    struct problem p = *s->problem;
    p.rcond = changed->problem.rcond >= 0 ? changed->problem.rcond : p.rcond;
    if (request_clash(changed) || p.free_elements.values || p.a.precise || p.data.inverse ||
        (changed->refine && (p.svlmax > 0 || !refinement_is_affordable(&p)))) {
        return -1;
    }
    struct answer answer;
    double digits = -1;
    if (answer_find(&answer, &p, changed) == SOLVED && answer.rank == rank) {
        const struct reference *known = &s->assessment->reference;
        const bool same = known->rank == rank && rank == s->assessment->facts.rank && !answer.basic;
        struct reference own =
            same ? (struct reference){0} : reference_find(&p, &s->assessment->facts, &answer);
        struct accuracy accuracy = accuracy_of(&p, &answer.x, DBL_MANT_DIG, same ? known : &own);
        digits =
            accuracy.entries.values && (same || own.rank == rank) ? fmin(16, accuracy.fewest) : -1;
        grid_free(&accuracy.entries);
        reference_free(&own);
    }
    answer_free(&answer);
    return digits;
}

static double digits_refined(const struct assessing *s, int rank)
{
    struct request changed = *s->request;
    changed.refine = true;
    return s->request->refine ? -1 : digits_with(s, &changed, rank);
}

static void add_offer(char **warning, char *option, char *gain)
{
    append(warning, " %s gives %s.", option, gain);
    free(option);
    free(gain);
}

/* The exact solution is not tried, since it can take a minute. It has every digit if the data has its rank. */
static void advise_exact(char **warning, const struct assessing *s, const char *gain)
{
    static const char *const replaced[] = {"--refine",          "--bits", "--rcond", "--svlmax",
                                           "--initial-columns", NULL};
    const struct facts *facts = &s->assessment->facts;
    struct request changed = *s->request;
    changed.exact = true;
    changed.refine = false;
    changed.problem.bits = 0;
    changed.problem.rcond = changed.problem.svlmax = -1;
    changed.problem.initial_columns = NULL;
    const double sides = changed.standard_errors ? 4.0 * s->problem->a.columns : 1;
    if (!request_clash(&changed) && facts->exact.rank == facts->rank && !s->problem->data.inverse &&
        sides * facts->exact.work <= PATIENT_WORK) {
        add_offer(warning, offer(s, "--exact", replaced), formatted("%s", gain));
    }
}

void advise_on_rank(char **warning, const struct assessing *s)
{
    const int rank = s->assessment->facts.rank;
    struct request usual = *s->request;
    char *option = formatted("--rcond=%.0e",
                             problem_rcond(&(struct problem){.a = s->problem->a, .rcond = -1}));
    usual.problem.rcond = strtod(strchr(option, '=') + 1, NULL);
    usual.problem.rcond_text = NULL;
    if (digits_refined(s, rank) >= 2) {
        append(warning, "%s",
               rank > s->answer->rank ? " Only the units of the columns cause the cut:" : "");
        add_offer(warning, offer(s, "--refine", NULL), formatted("rank %d", rank));
    } else if (s->problem->rcond >= 0 && digits_with(s, &usual, rank) >= 2) {
        add_offer(warning, offer(s, option, NULL), formatted("rank %d", rank));
    } else {
        advise_exact(warning, s, "the solution at that rank");
    }
    free(option);
}

void advise_on_digits(char **warning, const struct assessing *s, double wanted)
{
    const double digits = digits_refined(s, s->answer->rank);
    if (digits >= wanted) {
        add_offer(warning, offer(s, "--refine", NULL),
                  formatted("every entry %.0f", floor(digits)));
    } else if (s->answer->rank == s->assessment->facts.rank) {
        advise_exact(warning, s, "them all");
    }
}

/* RCOND = 10^-decades gives the rank and the fit of the independent columns, and if it can, keeps a decade clear
 * of the next rank. 0 if none does. */
static int decades_for(const struct problem *p, const struct rounded_rank *found)
{
    struct problem changed = *p;
    int first = 0;
    int last = 0;
    for (int decades = 1, rank = 0; decades <= DBL_DIG && rank <= found->rank; decades++) {
        changed.rcond = pow(10, -decades);
        rank = rank_of(&changed);
        first = rank == found->rank && !first ? decades : first;
        last = rank == found->rank ? decades : last;
    }
    const int decades = max_int((first + last + 1) / 2, last - 1);
    changed.rcond = pow(10, -decades);
    struct problem part = {.a = grid_columns(&p->a, found->order, found->rank), .b = p->b};
    struct answer cut, kept;
    answer_try(&cut, &changed);
    answer_try(&kept, &part);
    const bool fits = cut.rank == found->rank &&
                      grid_norm(&cut.residual_norm) <=
                          1.05L * grid_norm(&kept.residual_norm) + changed.rcond * grid_norm(&p->b);
    answer_free(&cut);
    answer_free(&kept);
    grid_free(&part.a);
    return fits ? decades : 0;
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
        int place = 0;
        const bool plain =
            *name &&
            !name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_." DIGITS)] &&
            key_matches(g->names, g->columns, name, &place) == 1;
        if (kept && plain) {
            append(&option, "%s%s", option ? "," : "--columns=", name);
        } else if (kept) {
            append(&option, "%s%d", option ? "," : "--columns=", g->numbers[j]);
        }
    }
    return option;
}

void advise_on_dependence(char **warning, const struct assessing *s,
                          const struct rounded_rank *found)
{
    const struct problem *p = s->problem;
    /* Other files and options count the columns as they are. */
    const bool fixed =
        !p->data.from_table || p->initial || p->free_elements.values || p->solution.values;
    char *option = fixed ? NULL : columns_to_keep(&p->data, found);
    if (option) {
        add_offer(warning, offer(s, option, NULL), formatted("columns that are independent"));
    }
    free(option);
    const bool plain =
        p->data.degree <= 1 && s->answer->sval.values && !p->a.precise && !p->free_elements.values;
    const int decades = plain ? decades_for(p, found) : 0;
    option = formatted("--rcond=1e-%d", decades);
    if (decades > 0) {
        add_offer(warning, offer(s, option, NULL), formatted("rank %d", found->rank));
    }
    free(option);
}

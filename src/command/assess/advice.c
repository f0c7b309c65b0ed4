/* Advice is a whole set of options. It is given only if it has no clash, and if it helps. */
#include "assessment.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool has_name_of(const char *word, const char *option)
{
    const size_t length = strcspn(word, "=");
    return length == strcspn(option, "=") && strncmp(word, option, length) == 0;
}

/* Records the given options with one more, and without those that it replaces. The warning says what it gives. */
static void offer(char **warning, struct assessment *s, const char *option,
                  const char *const *replaced, const char *gain)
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
            strings_add(&words, word);
        }
    }
    strings_add(&words, option);
    s->advice = grow(s->advice, s->advice_count, sizeof *s->advice);
    s->advice[s->advice_count++] = words;
    char *typed = formatted("%s%s%s", option, gone ? gone : "", gone ? "," : "");
    if (strchr(option, '=')) {
        *strchr(typed, '=') = ' ';
    }
    append(warning, " %s gives %s.", typed, gain);
}

/* The fewest correct digits that a changed request would get, if it has no clash and reaches that rank; or -1. */
static double digits_with(const struct assessment *s, const struct request *changed, int rank)
{
    struct problem p = *s->problem;
    p.rcond = changed->problem.rcond >= 0 ? changed->problem.rcond : p.rcond;
    if (request_clash(changed) || p.free_elements.values || p.a.precise || p.data.inverse ||
        (changed->refine && (p.svlmax > 0 || !refinement_is_affordable(&p)))) {
        return -1;
    }
    SCRATCH;
    struct answer answer;
    if (answer_find(&answer, &p, changed) != SOLVED || answer.rank != rank) {
        return -1;
    }
    const bool same = s->reference.rank == rank && rank == s->facts.rank && !answer.basic;
    const struct reference r = same ? s->reference : reference_find(&p, &s->facts, &answer);
    const struct accuracy accuracy = accuracy_of(&p, &answer.x, DBL_MANT_DIG, &r);
    return accuracy.entries.values && r.rank == rank ? fmin(16, accuracy.fewest) : -1;
}

static double digits_refined(const struct assessment *s, int rank)
{
    struct request changed = *s->request;
    changed.refine = true;
    return s->request->refine ? -1 : digits_with(s, &changed, rank);
}

/* The exact solution is not tried, since it can take a minute. It has every digit if the data has its rank. */
static void advise_exact(char **warning, struct assessment *s, const char *gain)
{
    static const char *const replaced[] = {"--refine",          "--bits", "--rcond", "--svlmax",
                                           "--initial-columns", NULL};
    const struct facts *facts = &s->facts;
    struct request changed = *s->request;
    changed.exact = true;
    changed.refine = false;
    changed.problem.bits = 0;
    changed.problem.rcond = changed.problem.svlmax = -1;
    changed.problem.initial_columns = NULL;
    const double sides = changed.standard_errors ? 4.0 * s->problem->a.columns : 1;
    if (!request_clash(&changed) && facts->exact.rank == facts->rank && !s->problem->data.inverse &&
        sides * facts->exact.work <= PATIENT_WORK) {
        offer(warning, s, "--exact", replaced, gain);
    }
}

void advise_on_rank(char **warning, struct assessment *s)
{
    const int rank = s->facts.rank;
    struct request usual = *s->request;
    char *option = formatted("--rcond=%.0e",
                             problem_rcond(&(struct problem){.a = s->problem->a, .rcond = -1}));
    usual.problem.rcond = strtod(strchr(option, '=') + 1, NULL);
    usual.problem.rcond_text = NULL;
    if (digits_refined(s, rank) >= 2) {
        append(warning, "%s",
               rank > s->answer->rank ? " Only the units of the columns cause the cut:" : "");
        offer(warning, s, "--refine", NULL, formatted("rank %d", rank));
    } else if (s->problem->rcond >= 0 && digits_with(s, &usual, rank) >= 2) {
        offer(warning, s, option, NULL, formatted("rank %d", rank));
    } else {
        advise_exact(warning, s, "the solution at that rank");
    }
}

void advise_on_digits(char **warning, struct assessment *s, double wanted)
{
    const double digits = digits_refined(s, s->answer->rank);
    if (digits >= wanted) {
        offer(warning, s, "--refine", NULL, formatted("every entry %.0f", floor(digits)));
    } else if (s->answer->rank == s->facts.rank) {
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
    SCRATCH;
    const struct answer cut = answer_try(&changed);
    const struct answer kept = answer_try(
        &(struct problem){.a = grid_columns(&p->a, found->order, found->rank), .b = p->b});
    const bool fits = cut.rank == found->rank &&
                      grid_norm(&cut.residual_norm) <=
                          1.05L * grid_norm(&kept.residual_norm) + changed.rcond * grid_norm(&p->b);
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
    const bool plain =
        p->data.degree <= 1 && s->answer->sval.values && !p->a.precise && !p->free_elements.values;
    const int decades = plain ? decades_for(p, found) : 0;
    if (decades > 0) {
        offer(warning, s, formatted("--rcond=1e-%d", decades), NULL,
              formatted("rank %d", found->rank));
    }
}

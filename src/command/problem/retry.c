/* Loads a problem. If it is refused, loads it again with each remedy, and names those that work. */
#include "load.h"

#include <ctype.h>
#include <string.h>

/* A file may have further faults, each with its own remedy. */
enum { MOST_FURTHER = 2 };

/* Returns false if the remedy changes nothing, or would overrule or contradict what is given. */
static bool apply(struct problem_options *o, const struct remedy *r)
{
    const struct problem_options before = *o;
    switch (r->option) {
    case GIVE_HEADER:
        o->read.header = true;
        return !before.read.header;
    case GIVE_LINES:
    case GIVE_FEWER_LINES:
    case GIVE_ALL_LINES:
        /* Given by the user, --lines ends all doubts. So a trial keeps them, and the list comes to settle each. */
        o->read.all_is_data = o->read.all_is_data || r->option == GIVE_ALL_LINES;
        return lines_parse(r->value, &o->read.lines);
    case GIVE_SKIP_MISSING:
        o->skip_missing = true;
        return !before.skip_missing;
    case GIVE_COLUMNS:
        o->columns = r->value;
        return true;
    case GIVE_DELIMITER:
        o->read.delimiter = *r->value;
        break;
    case GIVE_DECIMAL:
        o->read.decimal = *r->value;
        break;
    }
    return (o->read.delimiter != before.read.delimiter || o->read.decimal != before.read.decimal) &&
           (o->read.delimiter != ',' || o->read.decimal != ',');
}

/* A further remedy may only leave out rows and columns, or settle the decimal mark. Names in the first row are
 * in doubt only once the summaries are gone. */
static bool may_follow(const struct remedy *further, const struct remedy *first)
{
    const enum remedy_option option = further->option;
    return option == GIVE_SKIP_MISSING || option == GIVE_COLUMNS || option == GIVE_DECIMAL ||
           option == GIVE_FEWER_LINES ||
           (option == GIVE_HEADER && first->option == GIVE_FEWER_LINES);
}

/* The remedies that are one option share a place in a cure. */
static int place_of(const struct remedy *r)
{
    return (int)(r->option == GIVE_FEWER_LINES || r->option == GIVE_ALL_LINES ? GIVE_LINES
                                                                              : r->option);
}

/* Whether the problem loads with this remedy, and at most `depth` others. The options that it takes are put into the cure. */
// NOLINTNEXTLINE(misc-no-recursion): to the depth of MOST_FURTHER
static bool works(struct problem_options o, const struct remedy *remedy, struct file *kept,
                  int depth, char *cure[REMEDY_OPTIONS])
{
    if (!apply(&o, remedy)) {
        return false;
    }
    SCRATCH;
    warnings_said = (struct strings){0}; /* those of an earlier try are gone */
    messages_hold();
    bool ok = load_problem(&(struct problem){0}, &o, kept);
    messages_release();
    const struct remedies next = remedies_take();
    for (const struct remedy *r = next.each; !ok && depth > 0 && r < next.each + next.count; r++) {
        ok = may_follow(r, remedy) && works(o, r, kept, depth - 1, cure);
    }
    /* An option can be given only once, so the last value that it needs is the one. */
    if (ok && !*cure[place_of(remedy)]) {
        append(&cure[place_of(remedy)], "%s", remedy_text(remedy));
    }
    return ok;
}

/* The sentence for a remedy that works, or null. */
static char *advice_on(const struct remedy *r, const struct problem_options *o, struct file *kept)
{
    char *cure[REMEDY_OPTIONS];
    for (int k = 0; k < REMEDY_OPTIONS; k++) {
        cure[k] = formatted("%s", "");
    }
    if (!works(*o, r, kept, MOST_FURTHER, cure)) {
        return NULL;
    }
    char *further = NULL;
    for (int k = 0; k < REMEDY_OPTIONS; k++) {
        if (k != place_of(r) && *cure[k]) {
            append(&further, " %s", cure[k]);
        }
    }
    char *advice = formatted("%s%s%s", r->before, cure[place_of(r)], r->after);
    return further ? formatted("%s (another fault then needs%s)", advice, further) : advice;
}

static const char *with_advice(const char *refusal, const struct problem_options *o,
                               struct file *kept)
{
    const struct remedies proposed = remedies_take();
    char *message = formatted("%s", refusal);
    const char *last = "";
    for (const struct remedy *r = proposed.each; r < proposed.each + proposed.count; r++) {
        /* Of several ways to say the same, the first that works is enough. */
        char *advice = *last && strcmp(last, r->before) == 0 ? NULL : advice_on(r, o, kept);
        if (advice) {
            const bool question = message[strlen(message) - 1] == '?';
            *advice = (char)(question ? toupper((unsigned char)*advice) : *advice);
            append(&message, "%s %s", question ? "" : ";", advice);
            last = r->before;
        }
    }
    return message;
}

bool problem_load(struct problem *problem, const struct problem_options *options)
{
    struct file kept[FILES];
    for (int k = 0; k < FILES; k++) { /* now, so that they outlast each retry */
        kept[k] = (struct file){.bytes = allocate(1, 1)};
    }
    messages_hold();
    const bool ok = load_problem(problem, options, kept);
    const struct strings held = messages_release();
    for (size_t k = 0; k < held.count; k++) {
        const bool refusal = !ok && k + 1 == held.count;
        put_message(refusal ? with_advice(held.items[k], options, kept) : held.items[k]);
    }
    for (int k = 0; k < FILES; k++) {
        release(kept[k].bytes);
    }
    return ok;
}

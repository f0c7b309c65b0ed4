/* Loading, with advice that has been tried. */
#include "load.h"

#include "../text/remedy.h"

#include <ctype.h>
#include <stdlib.h>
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
    case GIVE_SKIP:
        o->read.skip = strtol(r->value, NULL, 10);
        return o->read.skip > before.read.skip;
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

static bool loads_in_silence(const struct problem_options *o, struct file *kept)
{
    messages_hold();
    struct problem problem;
    const bool ok = load_problem(&problem, o, kept);
    problem_free(&problem);
    struct strings lines = messages_release(NULL);
    strings_free(&lines);
    return ok;
}

/* Whether the problem loads with this remedy, and at most `depth` others, which are then added to
 * `further`. Those may only leave out rows and columns, or settle the decimal mark. */
// NOLINTNEXTLINE(misc-no-recursion): to the depth of MOST_FURTHER
static bool works(struct problem_options o, const struct remedy *remedy, struct file *kept,
                  int depth, char **further)
{
    if (!apply(&o, remedy)) {
        return false;
    }
    bool ok = loads_in_silence(&o, kept);
    struct remedies next = remedies_take();
    for (const struct remedy *r = next.each; !ok && depth > 0 && r < next.each + next.count; r++) {
        char *rest = NULL;
        ok = (r->option == GIVE_SKIP_MISSING || r->option == GIVE_COLUMNS ||
              r->option == GIVE_DECIMAL) &&
             works(o, r, kept, depth - 1, &rest);
        if (ok) {
            char *option = remedy_text(r);
            append(further, " %s%s", option, rest ? rest : "");
            free(option);
        }
        free(rest);
    }
    remedies_free(&next);
    return ok;
}

static void add_advice(char **message, const struct problem_options *o, struct file *kept)
{
    struct remedies proposed = remedies_take();
    const char *last = NULL;
    for (const struct remedy *r = proposed.each; r < proposed.each + proposed.count; r++) {
        char *further = NULL;
        /* Of several ways to say the same, the first that works is enough. */
        if (!(last && *last && strcmp(last, r->before) == 0) &&
            works(*o, r, kept, MOST_FURTHER, &further)) {
            const size_t length = strlen(*message);
            const bool question = (*message)[length - 1] == '?';
            char *option = remedy_text(r);
            append(message, "%s %s%s%s", question ? "" : ";", r->before, option, r->after);
            if (question) {
                (*message)[length + 1] = (char)toupper((unsigned char)(*message)[length + 1]);
            }
            if (further) {
                append(message, " (another fault then needs%s)", further);
            }
            last = r->before;
            free(option);
        }
        free(further);
    }
    remedies_free(&proposed);
}

bool problem_load(struct problem *problem, const struct problem_options *options)
{
    struct file kept[FILES] = {{0}};
    messages_hold();
    const bool ok = load_problem(problem, options, kept);
    struct strings lines = messages_release(&problem->warnings);
    if (!ok) {
        add_advice(&lines.items[lines.count - 1], options, kept);
    }
    for (size_t k = 0; k < lines.count; k++) {
        put_message(lines.items[k]);
    }
    strings_free(&lines);
    for (int k = 0; k < FILES; k++) {
        free(kept[k].bytes);
    }
    return ok;
}

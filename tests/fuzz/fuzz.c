/* libFuzzer targets, one for each parser: build with -DPARSER=TABLE, MARKET, NIST or SLICOT. All go
 * through the decoder and the number parser. What is accepted must be finite. */
#include <input/model.h>
#include <input/readers.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum parser { TABLE, MARKET, NIST, SLICOT };

#ifndef PARSER
#define PARSER TABLE
#endif

static bool parse(enum parser parser, struct text *text, size_t size, struct problem *p)
{
    /* The size picks the options, so that every input is a plain file. */
    struct read_options options = {.header = size % 5 == 0,
                                   .bits = size % 3 == 0 ? 64 : 0,
                                   .decimal = size % 7 == 0 ? ',' : 0};
    switch (parser) {
    case TABLE:
        return table_read(text, &options, &p->data.predictors) &&
               design_take_response(&p->data.predictors, "1", "fuzz", &p->data.response) &&
               model_form(p, options.bits, "fuzz");
    case MARKET:
        return market_recognise(text) && market_read(text, options.bits, &p->data.predictors);
    case NIST:
        return nist_recognise(text) && nist_read(text, options.bits, &p->data.predictors);
    default:
        return slicot_read(text, options.bits, p);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text text;
    struct problem p = {.data = {.intercept = true, .degree = 3}};
    if (text_decode(&text, "fuzz", (const char *)data, size, NULL) &&
        parse(PARSER, &text, size, &p)) {
        for (size_t i = 0; i < grid_size(&p.data.predictors); i++) {
            if (!isfinite(p.data.predictors.values[i])) {
                abort();
            }
        }
    }
    problem_free(&p);
    text_free(&text);
    strings_free(warnings());
    return 0;
}

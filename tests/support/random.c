#include "random.h"

static uint64_t state;

void random_seed(uint64_t seed)
{
    state = seed;
}

static uint64_t next(void)
{
    state += 0x9e3779b97f4a7c15U;
    uint64_t z = state;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
}

int random_int(int low, int high)
{
    return low + (int)(next() % (uint64_t)(high - low + 1));
}

double random_uniform(void)
{
    return (double)(next() >> 11U) * 0x1p-52 - 1.0;
}

double random_gaussian(void)
{
    double sum = 0.0;
    for (int i = 0; i < 12; i++) {
        sum += random_uniform();
    }
    return sum / 2.0;
}

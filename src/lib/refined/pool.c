/* Memory that is freed all at once. After one allocation has failed, the caller need only look at `failed`. */
#include <stdbool.h>
#include <stdlib.h>

enum { MOST_BLOCKS = 24 };

struct pool {
    void *blocks[MOST_BLOCKS];
    int count;
    bool failed;
};

/* Zeros, for a matrix of that shape. */
static void *pool_take(struct pool *pool, size_t rows, size_t columns, size_t size)
{
    void *block = calloc(rows + 1, (columns > 0 ? columns : 1) * size);
    pool->blocks[pool->count++] = block;
    pool->failed |= block == NULL;
    return block;
}

static double *pool_doubles(struct pool *pool, size_t rows, size_t columns)
{
    return pool_take(pool, rows, columns, sizeof(double));
}

static struct pairs pool_pairs(struct pool *pool, size_t rows, size_t columns)
{
    double *high = pool_doubles(pool, rows, columns);
    return (struct pairs){high, pool_doubles(pool, rows, columns)};
}

static void pool_free(struct pool *pool)
{
    while (pool->count > 0) {
        free(pool->blocks[--pool->count]);
    }
}

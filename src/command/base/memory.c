#include "memory.h"

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* All that is allocated, oldest first. What has been released is null. */
static struct block {
    void *object;
    void (*destroy)(void *);
} * blocks;
static size_t block_count;
static size_t block_room;

void *checked(void *memory)
{
    if (!memory) {
        fputs("codls: out of memory: the problem is too large for this machine's limits\n", stderr);
        exit(EXIT_BAD_INPUT);
    }
    return memory;
}

void *adopt(void *object, void (*destroy)(void *))
{
    if (block_count == block_room) {
        block_room = 2 * block_room + 256;
        blocks = checked(reallocarray(blocks, block_room, sizeof *blocks));
    }
    blocks[block_count++] = (struct block){checked(object), destroy};
    return object;
}

static struct block *block_of(const void *object)
{
    size_t k = block_count;
    while (k > 0 && blocks[k - 1].object != object) {
        k--;
    }
    assert(k > 0);
    return &blocks[k - 1];
}

void *allocate(size_t count, size_t size)
{
    enum { PAGE = 4096, LARGE = 4 << 20 };
    char *memory = adopt(calloc(count ? count : 1, size), free);
    /* Touching a large block for the first time costs less in large pages. */
    if (count * size >= LARGE) {
        madvise(memory + (PAGE - (uintptr_t)memory % PAGE), count * size - PAGE, MADV_HUGEPAGE);
    }
    return memory;
}

void *duplicate(const void *array, size_t count, size_t size)
{
    void *copy = allocate(count, size);
    return array ? memcpy(copy, array, count * size) : copy;
}

void *resize(void *array, size_t count, size_t size)
{
    if (!array) {
        return allocate(count, size);
    }
    struct block *block = block_of(array);
    return block->object = checked(reallocarray(array, count, size));
}

void *grow(void *array, size_t count, size_t size)
{
    const int full = (count & (count - 1)) == 0; /* the capacity is a power of two */
    return full ? resize(array, count ? 2 * count : 1, size) : array;
}

void release(const void *object)
{
    if (object) {
        struct block *block = block_of(object);
        block->destroy(block->object);
        *block = (struct block){NULL, free};
    }
}

size_t memory_mark(void)
{
    return block_count;
}

void memory_rewind(const size_t *mark)
{
    for (; block_count > *mark; block_count--) {
        blocks[block_count - 1].destroy(blocks[block_count - 1].object);
    }
}

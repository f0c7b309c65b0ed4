/* Starts a program on QEMU's MPS2 boards. newlib does the rest, and prints through semihosting. */
#include <stdint.h>
#include <stdlib.h>

void start(void) __asm__("_start");

static void reset(void)
{
    volatile uint32_t *const access =
        (volatile uint32_t *)0xE000ED88U; // NOLINT(performance-no-int-to-ptr)
    *access |= 0xFU << 20U;               /* the floating-point unit */
    __sync_synchronize();
    start();
}

static void fault(void)
{
    _Exit(99);
}

static uint64_t first_stack[64];

/* The first stack pointer, and the handlers of a reset, an NMI and a hard fault. */
__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*handlers[3])(void);
} vectors = {first_stack + 64, {reset, fault, fault}};

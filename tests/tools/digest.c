/* Prints the digest once for each of eight alignments. */
#include "../support/digest.h"

int main(void)
{
    for (int shift = 0; shift < 8; shift++) {
        print_digest(shift);
    }
    return 0;
}

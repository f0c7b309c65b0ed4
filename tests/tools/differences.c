/* Prints what Debian's SLICOT and codls return on each input where they differ. */
#include "../support/differences.h"

#include <codls.h>
#include <stdio.h>

int main(void)
{
    puts("| input | SLICOT | codls |\n|---|---|---|");
    for (int i = 0; i < difference_count; i++) {
        char theirs[OBSERVATION];
        char ours[OBSERVATION];
        difference_observe(&differences[i], slicot_mb02qd, theirs);
        difference_observe(&differences[i], codls_mb02qd, ours);
        printf("| %s | %s | %s |\n", differences[i].input, theirs, ours);
    }
    return 0;
}

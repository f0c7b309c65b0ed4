/* cc call.c $(pkg-config --cflags --libs codls) */
#include <codls.h>
#include <stdio.h>

int main(void)
{
    const double a[] = {2, 3, 4, -1, 2, 3, 4, -1, -3, -1, -5, -2}; /* 4 x 3, by columns */
    const double b[] = {1, 0, 0, 0};
    double x[3];
    int rank;
    const int info = codls_solve(4, 3, 1, a, b, -1, x, &rank);
    if (info != 0) {
        fprintf(stderr, "%s\n", codls_info_text(info));
        return 1;
    }
    printf("rank %d: %.4f %.4f %.4f\n", rank, x[0], x[1], x[2]);
    return 0;
}

#include "peers.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

typedef void fortran_mb02qd(char *, char *, int *, int *, int *, double *, double *, double *,
                            int *, double *, int *, const double *, int *, int *, double *,
                            double *, int *, int *, size_t, size_t);

int slicot_mb02qd(char job, char iniper, int m, int n, int nrhs, double rcond, double svlmax,
                  double *a, int lda, double *b, int ldb, const double *y, int *jpvt, int *rank,
                  double sval[3], double *dwork, int ldwork)
{
    static fortran_mb02qd *original;
    if (!original) {
        void *library = dlopen("libslicot.so.0", RTLD_NOW);
        original = library ? (fortran_mb02qd *)dlsym(library, "mb02qd_") : NULL;
    }
    if (!original) {
        fprintf(stderr, "%s: run `make deps`\n", dlerror());
        exit(EXIT_FAILURE);
    }
    int info = 0;
    original(&job, &iniper, &m, &n, &nrhs, &rcond, &svlmax, a, &lda, b, &ldb, y, jpvt, rank, sval,
             dwork, &ldwork, &info, 1, 1);
    return info;
}

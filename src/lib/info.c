/* A sentence for each value of INFO. */
#include "../codls.h"

/*@ assigns \result \from info; */
const char *codls_info_text(int info)
{
    switch (info) {
    case 0:
        return "success";
    case 1:
        return "X, SVAL or T11 is not finite: a result overflows, or a free element is not finite";
    case CODLS_NO_MEMORY:
        return "out of memory";
    case -1:
        return "JOB must be 'L' or 'F'";
    case -2:
        return "INIPER must be 'P' or 'N'";
    case -3:
        return "M must not be negative";
    case -4:
        return "N must not be negative";
    case -5:
        return "NRHS must not be negative";
    case -6:
        return "RCOND must lie between 0 and 1";
    case -7:
        return "SVLMAX must be finite and not negative";
    case -8:
        return "A holds a NaN or an infinity";
    case -9:
        return "LDA must be at least max(1, M)";
    case -10:
        return "B holds a NaN or an infinity";
    case -11:
        return "LDB must be at least max(1, M, N)";
    case -17:
        return "LDWORK must be at least max(min(M, N) + 3 N + 1, 2 min(M, N) + NRHS)";
    case CODLS_ILLEGAL_WEIGHT:
        return "a weight is negative, a NaN or an infinity";
    case CODLS_ILLEGAL_UNCERTAINTY:
        return "the uncertainty is negative or a NaN";
    case CODLS_ILLEGAL_POINTS:
        return "the number of points must not be negative";
    case CODLS_ILLEGAL_RANK:
        return "the rank must be from 0 to min(M, N), and the kept columns must be distinct "
               "columns of A";
    default:
        return "not a value of INFO";
    }
}

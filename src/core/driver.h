/* MB02QD from its parts. The contract that callers may rely on is spec/contract.h. */
#ifndef CODLS_CORE_DRIVER_H
#define CODLS_CORE_DRIVER_H

#include "arguments.h"
#include "qr.h"
#include "rz.h"
#include "solution.h"

/*@ predicate Factorable(struct matrix a, int *jpvt, double *work) =
      Matrix(a) && Numbers(jpvt, a.columns) && Writable(work, Room(a)) && Outside(a, work, Room(a)) &&
      Room(a) <= INT_MAX;

    predicate Elsewhere(struct decomposition d, struct matrix b, double *x, integer n) =
      Outside(d.a, x, n) && Outside(b, x, n) && \separated(x + (0 .. n - 1), d.tau_q.at + (0 .. Room(d.a) - 1));

    // d is a decomposition in these arrays. The initial columns lead, and only they are not free pivots.
    predicate Factored{K, L}(struct decomposition d, struct matrix a, int *jpvt, double *work, integer flagged) =
      d.a == a && d.jpvt == jpvt && d.tau_q.at == work && Decomposition{L}(d) && Kept{K, L}(a) &&
      d.qr.steps == (flagged != 0 ? Steps(a) : d.qr.condition.rank) && (flagged == 0 ==> d.initial == 0) &&
      (flagged != 0 ==> InitialColumnsLead{K, L}(jpvt, a.columns) &&
                        \forall integer k; 0 <= k < d.initial ==> Flagged{K}(jpvt, \at(jpvt[k], L)));
*/

#endif

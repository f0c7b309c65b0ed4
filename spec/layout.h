/* Column-major layout, in ACSL.
 *
 * Products such as j * ld defeat the provers, so the proof has two stages. With PROVE_LAYOUT the
 * two symbols below have their definitions, and column_start(), matrix_column() and the client
 * are proved from them. For all other functions the symbols are opaque: what is proved of them
 * holds under any definition, and so under this one. There are no axioms. */
#ifndef CODLS_SPEC_LAYOUT_H
#define CODLS_SPEC_LAYOUT_H

#ifdef PROVE_LAYOUT

/*@ logic integer ColumnStart(integer j, integer ld) = j * ld;

    // Entry p of the array lies between the end of one column and the start of the next.
    predicate IsPadding(integer p, integer m, integer ld) =
      \exists integer j; 0 <= j && ColumnStart(j, ld) + m <= p < ColumnStart(j, ld) + ld;
*/

#else

/*@ axiomatic Layout {
      logic integer ColumnStart(integer j, integer ld);
      predicate IsPadding(integer p, integer m, integer ld);
    }
*/

#endif
#endif

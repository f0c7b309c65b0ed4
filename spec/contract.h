/* The contract of codls_mb02qd, and of mb02qd_ too. entries.h puts it before each of them, and says what the
 * arguments in capitals stand for. predicates.h, theorem.mlw and rounding.mlw define the predicates. */

/*@ requires scalars: SCALARS_USABLE;
    requires arrays: FIRST_ILLEGAL(0) ==> INFO_APART &&
      ArraysUsable(a, A_SIZE, b, B_SIZE, y, FreeExtent(JOB, N, NRHS), jpvt, N, rank, sval, dwork, LDWORK);
    terminates \true;
    assigns INFO, a[0 .. A_SIZE - 1], b[0 .. B_SIZE - 1], jpvt[0 .. N - 1], *rank, sval[0 .. 2], dwork[0 .. LDWORK - 1];

    behavior illegal_scalar:
      assumes !FIRST_ILLEGAL(0);
      ASSIGNS_ONLY_INFO
      ensures scalar_nothing: NothingWritten{Pre, Post}(INFO_ADDRESS);
      ensures scalar_info: FIRST_ILLEGAL(-INFO);

    behavior a_not_finite:
      assumes FIRST_ILLEGAL(0) && !FiniteMatrix(a, M, N, LDA);
      ASSIGNS_ONLY_INFO
      ensures a_nothing: NothingWritten{Pre, Post}(INFO_ADDRESS);
      ensures a_info: INFO == -8;

    behavior b_not_finite:
      assumes FIRST_ILLEGAL(0) && FiniteMatrix(a, M, N, LDA) && !FiniteMatrix(b, M, NRHS, LDB);
      ASSIGNS_ONLY_INFO
      ensures b_nothing: NothingWritten{Pre, Post}(INFO_ADDRESS);
      ensures b_info: INFO == -10;

    behavior legal:
      assumes FIRST_ILLEGAL(0) && FiniteMatrix(a, M, N, LDA) && FiniteMatrix(b, M, NRHS, LDB);
      ensures legal_info: INFO == 0 || INFO == 1;
      ensures finite: INFO == 0 <==> FiniteMatrix(b, N, NRHS, LDB) && Finite(sval, 3) && FiniteTriangle(a, *rank, LDA);
      ensures rank_range: 0 <= *rank <= \min(M, N);
      ensures permutation: Permutation(jpvt, N);
      ensures initial_lead: UsesInitialColumns(INIPER) ==> InitialColumnsLead{Pre, Post}(jpvt, N);
      ensures workspace: dwork[0] == (double)LeastWorkspace(M, N, NRHS);
      ensures a_padding: PaddingKept{Pre, Post}(a, M, N, LDA);
      ensures b_padding: PaddingKept{Pre, Post}(b, \max(M, N), NRHS, LDB);
      ensures y_kept: Same{Pre, Post}(y, FreeExtent(JOB, N, NRHS));

      // The theorem.
      ensures factors: EXACTLY(HasFactors(GIVEN_A, OUTPUTS));
      ensures solution: EXACTLY(\forall integer j; 0 <= j < NRHS ==> IsSolution(GIVEN_A, OUTPUTS, \old(SIDE(j)), GIVEN_Y(j), SIDE(j)));
      ensures pivots: EXACTLY(\forall integer k; 0 <= k < N && IS_FREE(k) ==>
        (k <= STEPS && k < M ? IsPivot(GIVEN_A, OUTPUTS, k) : IsExchanged(Order(jpvt, N), k, N)));
      ensures nothing_dropped: EXACTLY(!UsesInitialColumns(INIPER) && RCOND == 0.0 ==> NothingDropped(GIVEN_A, OUTPUTS));
      ensures estimates: EXACTLY(HasEstimates(GIVEN_A, OUTPUTS, RCOND, SVLMAX, sval[0], sval[1], sval[2]));

      // The rounding error, in the plain build.
      ensures stable_factors: ROUNDED(HasStableFactors(GIVEN_A, OUTPUTS));
      ensures stable_solution: ROUNDED(\forall integer j; 0 <= j < NRHS ==>
        IsStableSolution(GIVEN_A, OUTPUTS, \old(SIDE(j)), GIVEN_Y(j), SIDE(j)));

    complete behaviors;
    disjoint behaviors;
*/

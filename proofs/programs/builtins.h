/* The two built-in functions of the compiler that the library calls. Their contracts are trusted. */

/*@ terminates \true;
    assigns \result \from \nothing;
    ensures infinite: FOR_BOUND(IsInfinity(\result));
*/
double __builtin_inf(void); // NOLINT

/*@ terminates \true;
    assigns \result \from \nothing;
*/
int __builtin_cpu_supports(const char *feature); // NOLINT

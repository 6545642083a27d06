/* What compilers and glibc's macros call behind the program's back. */

__attribute__((noreturn)) void MODEL(__stack_chk_fail)(void) { _Exit(134); }

/* FD_SET and its kin, when fortified. */
long MODEL(__fdelt_chk)(long Descriptor) {
  if (Descriptor < 0 || Descriptor >= 1024)
    _Exit(134);
  return Descriptor / (long)(8 * sizeof(long));
}

int MODEL(__popcountsi2)(unsigned X) { return __builtin_popcount(X); }
int MODEL(__popcountdi2)(unsigned long long X) {
  return __builtin_popcountll(X);
}
int MODEL(__paritydi2)(unsigned long long X) {
  return __builtin_popcountll(X) & 1;
}
int MODEL(__clzdi2)(unsigned long long X) { return __builtin_clzll(X); }
int MODEL(__ctzdi2)(unsigned long long X) { return __builtin_ctzll(X); }

#ifdef __SIZEOF_INT128__
__int128_t MODEL(__divti3)(__int128_t X, __int128_t Y) { return X / Y; }
__int128_t MODEL(__modti3)(__int128_t X, __int128_t Y) { return X % Y; }
__uint128_t MODEL(__udivti3)(__uint128_t X, __uint128_t Y) { return X / Y; }
__uint128_t MODEL(__umodti3)(__uint128_t X, __uint128_t Y) { return X % Y; }
__uint128_t MODEL(__multi3)(__uint128_t X, __uint128_t Y) { return X * Y; }
#else
long long MODEL(__divdi3)(long long X, long long Y) { return X / Y; }
long long MODEL(__moddi3)(long long X, long long Y) { return X % Y; }
unsigned long long MODEL(__udivdi3)(unsigned long long X,
                                    unsigned long long Y) {
  return X / Y;
}
unsigned long long MODEL(__umoddi3)(unsigned long long X,
                                    unsigned long long Y) {
  return X % Y;
}
#endif

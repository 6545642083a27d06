/* Stands in front of the system's header when Hornbeam compiles a file. With
   the usual macro, clang emits nothing for `assert(sizeof(int) == 4)`, or for
   an assertion after `return`, and those would get no verdict. Clang keeps any
   code that has a label. */

#pragma GCC system_header
#include_next <assert.h>

#undef assert
#ifdef NDEBUG
void __hornbeam_removed_assertion(void);
#define assert(...) __hornbeam_removed_assertion()
#else
void __hornbeam_assert(int, const char *);
#define assert(...)                                                            \
  __extension__({                                                              \
    __label__ __kept;                                                          \
  __kept:                                                                      \
    __attribute__((__unused__));                                               \
    __hornbeam_assert((__VA_ARGS__) ? 1 : 0, #__VA_ARGS__);                    \
  })
#endif

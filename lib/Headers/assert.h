/* Stands in front of the system's header when Hornbeam compiles a file. With
   the usual macro, clang emits nothing for `assert(sizeof(int) == 4)`, or for
   an assertion after `return`, and those would get no verdict. */

#pragma GCC system_header
#include_next <assert.h>
#include <hornbeam-assertion.h>

#undef assert
#ifdef NDEBUG
void __hornbeam_removed_assertion(void);
#define assert(...) __hornbeam_removed_assertion()
#else
#define assert(...) __HORNBEAM_ASSERT((__VA_ARGS__) ? 1 : 0, #__VA_ARGS__)
#ifdef assert_perror
#undef assert_perror
#define assert_perror(number) __HORNBEAM_ASSERT(!(number), "!(" #number ")")
#endif
#endif

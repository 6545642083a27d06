/* An assertion as Hornbeam compiles it, for assert.h and hornbeam.h. */

#ifndef HORNBEAM_ASSERTION_H
#define HORNBEAM_ASSERTION_H
#pragma GCC system_header

/* If clang cannot emit unused functions, their assertions would be lost. This
   leaves the line of each in the module, in its list of libraries. */
#ifdef __HORNBEAM_LISTS_ASSERTIONS__
#define __HORNBEAM_QUOTE(text) #text
#define __HORNBEAM_TEXT(text) __HORNBEAM_QUOTE(text)
#define __HORNBEAM_LIST                                                        \
  _Pragma(__HORNBEAM_TEXT(                                                     \
      comment(lib, "hornbeam:" __HORNBEAM_TEXT(__LINE__) ":" __FILE__)))
#else
#define __HORNBEAM_LIST
#endif

/* Clang keeps any code that has a label. */
__attribute__((__nothrow__)) void __hornbeam_assert(int, const char *);
#define __HORNBEAM_ASSERT(holds, text)                                         \
  __extension__({                                                              \
    __label__ __kept;                                                          \
  __kept:                                                                      \
    __attribute__((__unused__));                                               \
    __HORNBEAM_LIST __hornbeam_assert(holds, text);                            \
  })

#endif

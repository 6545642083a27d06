/* What the comparisons of the models with the host's library share. */

#define _GNU_SOURCE
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Calls the model of a function. */
#define M(Name, ...)                                                           \
  ({                                                                           \
    extern __typeof__(Name) model_##Name;                                      \
    model_##Name(__VA_ARGS__);                                                 \
  })

/* The same for a function that the host's headers may lack, and that has the
   type of Like. */
#define M_LIKE(Like, Name, ...)                                                \
  ({                                                                           \
    extern __typeof__(Like) model_##Name;                                      \
    model_##Name(__VA_ARGS__);                                                 \
  })

#define CHECK(Condition)                                                       \
  ((Condition) ? (void)0                                                       \
               : (fprintf(stderr, "%s:%d: %s fails for '%s'\n", __FILE__,      \
                          __LINE__, #Condition, Case),                         \
                  abort()))
#define SAME(Name, ...) CHECK(M(Name, __VA_ARGS__) == (Name)(__VA_ARGS__))
#define PICK(Array) Array[below(sizeof Array / sizeof *Array)]

/* What a failure prints. */
extern const char *Case;

/* The models' errno, and how often they called some primitives. */
extern _Thread_local int __hornbeam_errno;
extern int Unknowns, Scrambles, UnmodelledValues;

/* What each unmodelled value is. A model allows a result if some guess leads to
   it, and the result itself is the one to try. */
extern long long Guess;
extern long double FloatGuess;
#define GUESSING(Value, Call)                                                  \
  ({                                                                           \
    Guess = (Value);                                                           \
    __auto_type Guessed = (Call);                                              \
    Guess = 7;                                                                 \
    Guessed;                                                                   \
  })

/* The values of the next inputs. */
extern const long *Inputs;
#define SUPPLY(...) (Inputs = (const long[]){__VA_ARGS__})

/* How often ranges that must be apart were not. */
extern int Overlaps;

/* Whether the models take the ways of the Horn clauses. */
extern int IsAbstract;

/* The one pointer that counts as pointing outside. */
extern const void *Outside;

/* Whether an assumption has been false. */
extern int IsExcluded;

unsigned long long randomBits(void);
unsigned below(unsigned Limit);

/* A heap block of just the right size, so that a read beyond it is caught. */
char *randomText(const char *Alphabet, unsigned Longest);

/* Shows that a model allows what the host's function has done.

   A case is a few calls. It runs once on the host, and what it sees is
   recorded. It then runs on the models, with the same arguments, again and
   again, until the values that they choose make it see the same. */

#define _GNU_SOURCE
#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

struct Case {
  const char *Name, *Group;
  void (*Run)(void);
};
void addCase(struct Case New);

/* A sequence draws its cases from one file. */
#define CASE(Name)                                                             \
  static void Name##Case(void);                                                \
  __attribute__((constructor)) static void Name##Entry(void) {                 \
    addCase((struct Case){#Name, __FILE__, Name##Case});                       \
  }                                                                            \
  static void Name##Case(void)

/* A case of one call, whose result is a number. */
#define ROW(Name, ...)                                                         \
  CASE(Name) { CALL(Name, __VA_ARGS__); }

/* Whether the case is running on the models, and in the interpreter's way. */
extern int IsModel, IsConcrete;

#define FUNCTION(Name)                                                         \
  ({                                                                           \
    extern __typeof__(Name) model_##Name;                                      \
    beginCall(#Name);                                                          \
    IsModel ? model_##Name : Name;                                             \
  })

/* Calls the function, and sees its result, errno and all buffers. */
#define CALL(Name, ...) endCall(FUNCTION(Name)(__VA_ARGS__))

/* The same, but of the result it sees only whether it is null or -1. */
#define CALL_FOR_POINTER(Name, ...)                                            \
  ({                                                                           \
    void *Result = (void *)FUNCTION(Name)(__VA_ARGS__);                        \
    endCall(Result == (void *)-1 ? -1 : Result != 0);                          \
    Result;                                                                    \
  })
#define CALL_FOR_NOTHING(Name, ...) endCall((FUNCTION(Name)(__VA_ARGS__), 0))

void beginCall(const char *Name);
long long endCall(long long Result);

/* More that the last call has given. */
long long see(long long Value);
void seeBytes(const void *Start, size_t Size);
void seeText(const char *Text);

/* The last call's model chooses these bytes one at a time. */
void suggestBytes(const void *Start, long Size);

/* The last call's typical values are not meant to be those of this host. */
void allowAtypical(void);

/* Only the host evaluates it. The models' runs get the same value. */
#define ON_HOST(Expression)                                                    \
  ({                                                                           \
    int Errno = errno;                                                         \
    long Value = IsModel ? 0 : (long)(Expression);                             \
    errno = Errno;                                                             \
    remember(Value);                                                           \
  })
long remember(long Value);

/* Arguments. Each run of a case gets the same. */
unsigned below(unsigned Limit);
#define ONE_OF(First, ...)                                                     \
  ({                                                                           \
    __typeof__((First) + 0) Choices[] = {First, __VA_ARGS__};                  \
    Choices[below(sizeof Choices / sizeof *Choices)];                          \
  })

/* Random bytes. A model may not touch what lies beyond them. */
void *buffer(size_t Size);
void *copyOf(const void *Start, size_t Size);
#define NEW(Type) buffer(sizeof(Type))
#define GIVEN(Type, ...) copyOf(&(Type){__VA_ARGS__}, sizeof(Type))

/* Mostly one that is open. */
int descriptor(void);
const char *path(void);

/* The test's own descriptors, which no case draws. */
enum { ReportDescriptor = 100, ListenerDescriptor, TerminalDescriptor };

enum Outcome {
  Allowed,
  /* The model has taken an unknown step, or the interpreter would stop. */
  GivenUp,
  NotAllowed
};

/* With IsConcrete, the models take the interpreter's ways, and each typical
   value must be the host's. Without, they are as in the Horn clauses. */
enum Outcome compare(const struct Case *Case, unsigned Seed);

/* Hears of each call that has succeeded on the host and on its model. */
void noteSuccess(const char *Name);

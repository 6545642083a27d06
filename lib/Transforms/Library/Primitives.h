/* What the models of the C library are written over. The verifier compiles this
   file and then every .c file of this folder, as one translation unit.

   A model is a function or a variable whose name is written MODEL(name) in its
   definition. Each call gets a copy of its own, so a check that fails inside a
   model is reported at the caller's line. A definition of the user's wins. */

#define MODEL(Name) Name
/* In a program with threads, such a model takes the place of any other. */
#define THREADED(Name) __hornbeam_threaded_##Name

typedef __SIZE_TYPE__ size_t;

/* A function `T __hornbeam_input_NAME(void)` returns an input: any value, which
   a trace shows under NAME and a replay harness supplies. A function
   `T __hornbeam_unmodelled_NAME(void)` returns any value too, but the real
   function is narrower, so no violation may depend on it. Declare them where
   they are used. */

/* Only executions in which the condition holds exist. */
void __hornbeam_assume(int Condition);

/* Any value in a proof, and Value in a violation. */
int __hornbeam_typically(int Value);

/* Any int with the sign of Value in a proof, and -1, 0 or 1 in a violation. */
int __hornbeam_with_sign(int Value);

/* True when the interpreter runs the model, and false in the Horn clauses,
   which are then spared a long computation. The code for false must allow all
   that the code for true can do, and check all that it checks. Use it only as
   the whole condition of an `if`. */
_Bool __hornbeam_is_concrete(void);

/* A function `double __hornbeam_math_NAME(double, double)` gives what the
   host's NAME does, for those in Execute/Math.cpp. The Horn clauses have any
   value. */

/* Whether the program uses any of these functions, whose names are separated by
   spaces. It is a constant, so code that it rules out costs nothing. */
_Bool __hornbeam_uses(const char *Names);

/* Whether writes to read-only memory are checked. It is a constant too. */
_Bool __hornbeam_checks_readonly(void);

/* Whether it points to memory that code outside has supplied. */
_Bool __hornbeam_is_outside(const void *Pointer);

/* The checks of a read of these bytes, without the read. */
void __hornbeam_require_readable(const void *Start, size_t Size);

/* The same, for bytes whose values leave the program, and so must be written.
 */
void __hornbeam_require_initialised(const void *Start, size_t Size);

/* The checks of a write of these bytes, without the write. */
void __hornbeam_require_writable(void *Start, size_t Size);

/* The check that two ranges do not overlap. */
void __hornbeam_require_apart(const void *First, size_t FirstSize,
                              const void *Second, size_t SecondSize);

/* A heap block of the library's own: it is never null, and is no leak. free
   ends it. Alignment is constant. */
void *__hornbeam_allocate_own(size_t Size, size_t Alignment);

/* Ends such a block, with the checks of free, even if the program has a free of
   its own. */
void __hornbeam_release_own(void *Block);

/* A heap block, or null as --malloc-may-fail allows. Alignment is constant. */
void *__hornbeam_allocate(size_t Size, size_t Alignment);

/* The checks of a write of these bytes, which are not none. The whole object
   then gets bytes on which no violation may depend. */
void __hornbeam_scramble(void *Start, size_t Size);

/* The same for any object, without the checks. It may have ended. */
void __hornbeam_disturb(void *Object);

/* Gives up: the real function may read, write and keep what these pointers
   lead to, and all else that has escaped. It does return. */
void __hornbeam_unknown(const void *First, const void *Second);

/* The real function may write to memory that a function without a model was
   given earlier, as printf does after setvbuf, and random after initstate. */
void __hornbeam_use_kept_memory(void);

/* Runs the program's destructors. */
void __hornbeam_finish(void);

/* The function may now run at any time, but need not. Any other object is
   exposed, and may thus be among the arguments of such a function. */
void __hornbeam_may_interrupt(const void *Handler);

/* Whether each function that qsort or bsearch is given only compares. */
_Bool __hornbeam_comparisons_are_pure(void);

/* After a call of the program's code: whether a longjmp is passing through. The
   model must then return at once. */
int __hornbeam_is_jumping(void);
#define IS_JUMPING                                                             \
  (__hornbeam_uses("__hornbeam_jump") ? __hornbeam_is_jumping() : 0)

#define FUNCTIONS_THAT_BLOCK_SIGNALS                                           \
  "raise kill sigprocmask pthread_sigmask llvm.debugtrap"

/* These are for THREADED models. Core/Core.h has their meaning, and
   Lower/Threads/Steps.h that of the constants. */
enum { StepPlain, StepAcquires, StepReleases };
enum { SectionEnter, SectionLeave, SectionInterrupt, SectionResume };
unsigned __hornbeam_spawn(void *First, void *Second, void *Root);
unsigned __hornbeam_self(void);
_Bool __hornbeam_has_ended(unsigned Thread);
__attribute__((noreturn)) void __hornbeam_retire(int IsEarly);
void __hornbeam_begin_step(const void *Lock, int Role);
void __hornbeam_end_step(void);
__attribute__((noreturn)) void __hornbeam_wait(void);
void __hornbeam_section(int Edge);
void __hornbeam_presume(int Condition, const char *Otherwise);

/* Constants: whether deadlocks are checked, whether it matters that the program
   exits, and whether some join asks for a thread's result. */
_Bool __hornbeam_checks_deadlock(void);
_Bool __hornbeam_observes_exit(void);
_Bool __hornbeam_wants_thread_results(void);

/* Begins a step in which the condition holds. Any other schedule is dropped. */
#define BEGIN_STEP_WHEN(Lock, Role, Condition)                                 \
  __hornbeam_begin_step(Lock, Role);                                           \
  if (Condition) {                                                             \
  } else {                                                                     \
    __hornbeam_wait();                                                         \
  }
#define BEGIN_STEP() __hornbeam_begin_step(0, StepPlain)
#define END_STEP() __hornbeam_end_step()

/* These are built in, as are __builtin_memcpy, memmove and memset. */
void *malloc(size_t Size);
void *realloc(void *Block, size_t Size);
void free(void *Block);
__attribute__((noreturn)) void abort(void);
__attribute__((noreturn)) void _Exit(int Status);

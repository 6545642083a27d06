/* stdlib.h: the environment. */

int __hornbeam_unmodelled_setenv_result(void);

/* Not static, so that a function without a model may change it. */
int __hornbeam_environment_is_lost;

static char *leaveEnvironment(const char *Name, const char *Value) {
  __hornbeam_unknown(&Name, Value);
  return (char *)Name;
}

/* The text is not at the start of its block, so it cannot be freed. */
#define ALLOCATE_VARIABLE(Size)                                                \
  (void *)((char *)__hornbeam_allocate_own((Size) + 16, 16) + 16)
#define UNLESS_ENVIRONMENT_IS_KNOWN(Result)                                    \
  if (__hornbeam_uses("environ __environ") || __hornbeam_environment_is_lost)  \
  return Result
#define LOSE_ENVIRONMENT() (__hornbeam_environment_is_lost = 1)

/* BEGIN REPLAYED */
/* A harness may make malloc fail, but leaves memalign alone. */
#ifndef ALLOCATE_VARIABLE
void *memalign(size_t Alignment, size_t Size);
#define ALLOCATE_VARIABLE(Size) (void *)((char *)memalign(16, (Size) + 16) + 16)
#define UNLESS_ENVIRONMENT_IS_KNOWN(Result)
#define LOSE_ENVIRONMENT() ((void)0)
#endif

size_t strlen(const char *Text);
char *strchr(const char *Text, int Wanted);
int *__errno_location(void);
int strcmp(const char *Left, const char *Right);
int __hornbeam_input_getenv_length(void);
char __hornbeam_input_getenv_char(void);

/* The answers so far. */
static struct Variable {
  struct Variable *Next;
  char *Name, *Value;
  /* The program's own NAME=VALUE, while putenv has it in the environment. */
  char *Entry;
} *Variables;

/* Whether clearenv has removed all that the program started with. */
static int IsEnvironmentCleared;

/* A length of -1 means that it is not set. */
static char *chooseVariableValue(void) {
  int Length = __hornbeam_input_getenv_length();
  __hornbeam_assume(Length >= -1);
  if (Length == -1)
    return 0;
  char *Value = ALLOCATE_VARIABLE((size_t)Length + 1);
  for (int I = 0; I < Length; ++I) {
    char Character = __hornbeam_input_getenv_char();
    __hornbeam_assume(Character != 0);
    Value[I] = Character;
  }
  Value[Length] = 0;
  return Value;
}

static char *copyVariableText(const char *Text) {
  size_t Size = strlen(Text) + 1;
  return __builtin_memcpy(ALLOCATE_VARIABLE(Size), Text, Size);
}

/* Any call that consults the environment may read the entries of putenv. The
   program may change them, but only a change of the value is followed. */
static void readEntries(void) {
  if (!__hornbeam_uses("putenv"))
    return;
  UNLESS_ENVIRONMENT_IS_KNOWN();
  for (struct Variable *Each = Variables; Each; Each = Each->Next)
    if (Each->Entry) {
      size_t I = 0;
      while (Each->Name[I] && Each->Name[I] == Each->Entry[I])
        ++I;
      if (Each->Name[I] || Each->Entry[I] != '=')
        LOSE_ENVIRONMENT();
    }
}

/* The program may then free them. A null name stands for all. */
static void releaseEntries(const char *Name) {
  if (__hornbeam_uses("putenv"))
    for (struct Variable *Each = Variables; Each; Each = Each->Next)
      if (Each->Entry && (!Name || strcmp(Each->Name, Name) == 0))
        Each->Entry = Each->Value = 0;
}

/* It keeps the name, and hides any earlier value. */
static char *addVariable(char *Name, char *Value, char *Entry) {
  releaseEntries(Name);
  struct Variable *New = ALLOCATE_VARIABLE(sizeof *New);
  New->Name = Name;
  New->Value = Value;
  New->Entry = Entry;
  New->Next = Variables;
  Variables = New;
  return Value;
}

static char *setVariable(const char *Name, char *Value) {
  return addVariable(copyVariableText(Name), Value, 0);
}

char *MODEL(getenv)(const char *Name) {
  readEntries();
  UNLESS_ENVIRONMENT_IS_KNOWN(leaveEnvironment(Name, 0));
  if (!*Name)
    return 0;
  /* A name with = in it may match part of another's value. */
  if (strchr(Name, '='))
    return __hornbeam_typically(0) ? chooseVariableValue() : 0;
  for (struct Variable *Each = Variables; Each; Each = Each->Next)
    if (strcmp(Each->Name, Name) == 0)
      return Each->Value;
  return IsEnvironmentCleared ? 0 : setVariable(Name, chooseVariableValue());
}

/* A privileged program gets nothing. */
char *MODEL(secure_getenv)(const char *Name) {
  return __hornbeam_typically(1) ? getenv(Name) : 0;
}

static int refuseVariableName(const char *Name) {
  if (Name && *Name && !strchr(Name, '='))
    return 0;
  *__errno_location() = 22; /* EINVAL */
  return 1;
}

int MODEL(setenv)(const char *Name, const char *Value, int Replaces) {
  readEntries();
  UNLESS_ENVIRONMENT_IS_KNOWN(
      (leaveEnvironment(Name, Value), __hornbeam_unmodelled_setenv_result()));
  if (refuseVariableName(Name))
    return -1;
  if (Replaces || !getenv(Name))
    setVariable(Name, copyVariableText(Value));
  return 0;
}

int MODEL(unsetenv)(const char *Name) {
  readEntries();
  UNLESS_ENVIRONMENT_IS_KNOWN(
      (leaveEnvironment(Name, 0), __hornbeam_unmodelled_setenv_result()));
  if (refuseVariableName(Name))
    return -1;
  setVariable(Name, 0);
  return 0;
}

int MODEL(putenv)(char *Entry) {
  readEntries();
  if (!*Entry || *Entry == '=')
    LOSE_ENVIRONMENT();
  UNLESS_ENVIRONMENT_IS_KNOWN(
      (leaveEnvironment(Entry, 0), __hornbeam_unmodelled_setenv_result()));
  size_t Length = 0;
  while (Entry[Length] && Entry[Length] != '=')
    ++Length;
  if (!Entry[Length])
    return unsetenv(Entry);
  /* This exposes the entry, since code outside may call getenv too. */
  __hornbeam_require_readable(&Entry, sizeof Entry);
  char *Name = copyVariableText(Entry);
  Name[Length] = 0;
  addVariable(Name, Entry + Length + 1, Entry);
  return 0;
}

int MODEL(clearenv)(void) {
  releaseEntries(0);
  UNLESS_ENVIRONMENT_IS_KNOWN(
      (leaveEnvironment(0, 0), __hornbeam_unmodelled_setenv_result()));
  Variables = 0;
  IsEnvironmentCleared = 1;
  return 0;
}
/* END REPLAYED */

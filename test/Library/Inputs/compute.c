/* The models that only compute give the host's results. */

#include "compare.h"
#include <arpa/inet.h>
#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdint.h>

static int sign(int Value) { return (Value > 0) - (Value < 0); }

#define SAME_SIGN(Name, ...)                                                   \
  CHECK(M(Name, __VA_ARGS__) == sign(Name(__VA_ARGS__)))

/* Both write to To, which starts as a copy of A. */
#define SAME_EFFECT(Name, ...)                                                 \
  do {                                                                         \
    char To[32], Expected[32];                                                 \
    strcpy(memset(To, '?', sizeof To), A);                                     \
    void *Result = Name(To, __VA_ARGS__);                                      \
    memcpy(Expected, To, sizeof To);                                           \
    strcpy(memset(To, '?', sizeof To), A);                                     \
    CHECK(M(Name, To, __VA_ARGS__) == Result);                                 \
    CHECK(memcmp(To, Expected, sizeof To) == 0);                               \
  } while (0)

static void strings(void) {
  const char *Alphabet = below(2) ? "ab" : "abAZz[@\xe9";
  char *A = randomText(Alphabet, 8), *B = randomText(Alphabet, 4);
  size_t Limit = below(10), Within = below(strnlen(A, strlen(B)) + 2);
  int Wanted = Alphabet[below(strlen(Alphabet) + 1)] + 256 * below(2);
  Case = A;
  SAME(strlen, A);
  SAME(strnlen, A, Limit);
  SAME(strchr, A, Wanted);
  SAME(strrchr, A, Wanted);
  SAME(memchr, A, Wanted, Within);
  SAME(memrchr, A, Wanted, Within);
  SAME(strstr, A, B);
  SAME(strspn, A, B);
  SAME(strcspn, A, B);
  SAME(strpbrk, A, B);
  SAME_SIGN(memcmp, A, B, Within);
  SAME_SIGN(strcmp, A, B);
  SAME_SIGN(strcoll, A, B);
  CHECK(!M(bcmp, A, B, Within) == !bcmp(A, B, Within));
  SAME_SIGN(strncmp, A, B, Limit);
  SAME_SIGN(strcasecmp, A, B);
  SAME_SIGN(strncasecmp, A, B, Limit);
  SAME_EFFECT(memcpy, B, Within);
  SAME_EFFECT(mempcpy, B, Within);
  SAME_EFFECT(memmove, To + 1, Limit);
  SAME_EFFECT(memset, Wanted, Limit);
  SAME_EFFECT(strcpy, B);
  SAME_EFFECT(stpcpy, B);
  SAME_EFFECT(strncpy, B, Limit);
  SAME_EFFECT(strcat, B);
  SAME_EFFECT(strncat, B, Limit);
  SAME_EFFECT(strtok, B);
  CHECK(strcmp(M(strndup, A, Limit), strndup(A, Limit)) == 0);

  char *Copy = M(strdup, A), *Rest, *RestOfCopy;
  for (int I = 0; I < 6; ++I) {
    char *Token = strtok_r(I ? 0 : A, B, &Rest);
    CHECK(M(strtok_r, I ? 0 : Copy, B, &RestOfCopy) ==
          (Token ? Copy + (Token - A) : 0));
    CHECK(RestOfCopy - Copy == Rest - A);
  }
}

static void characters(int C) {
#define SAME_CLASS(Name) CHECK(!M(Name, C) == !(Name)(C))
  SAME_CLASS(isalnum), SAME_CLASS(isalpha), SAME_CLASS(isblank);
  SAME_CLASS(iscntrl), SAME_CLASS(isdigit), SAME_CLASS(isgraph);
  SAME_CLASS(islower), SAME_CLASS(isprint), SAME_CLASS(ispunct);
  SAME_CLASS(isspace), SAME_CLASS(isupper), SAME_CLASS(isxdigit);
  SAME(isascii, C);
  SAME(toascii, C);
  SAME(toupper, C);
  SAME(tolower, C);
  CHECK((*M(__ctype_b_loc))[C] == (*__ctype_b_loc())[C]);
  CHECK((*M(__ctype_toupper_loc))[C] == (*__ctype_toupper_loc())[C]);
  CHECK((*M(__ctype_tolower_loc))[C] == (*__ctype_tolower_loc())[C]);
}

static void parsing(void) {
  static const char *Starts[] = {"", "", " \t", "-", "+", "0", "0x", "-0X"};
  static const char *Middles[] = {
      "",         "",           "214748364",          "429496729",
      "7fffffff", "ffffffffff", "922337203685477580", "1844674407370955161"};
  static const int Bases[] = {0, 0, 10, 10, 16, 8, 2, 36, 1, 37, -1};
  char *Text;
  asprintf(&Text, "%s%s%s", PICK(Starts), PICK(Middles),
           randomText("0156789afxZ -", 3));
  int Base = PICK(Bases);
  Case = Text;
  /* The sanitizer's wrappers change End when the base is invalid. */
#define SAME_NUMBER_AS(Name, Model)                                            \
  do {                                                                         \
    char *End = Text, *ModelEnd = Text;                                        \
    errno = __hornbeam_errno = 99;                                             \
    CHECK(M_LIKE(Name, Model, Text, &ModelEnd, Base) ==                        \
          Name(Text, &End, Base));                                             \
    CHECK(errno == __hornbeam_errno && (errno == EINVAL || End == ModelEnd));  \
  } while (0)
  /* The forms of C23 differ only after 0b, which no text here has. */
#define SAME_NUMBER(Name)                                                      \
  SAME_NUMBER_AS(Name, Name);                                                  \
  SAME_NUMBER_AS(Name, __isoc23_##Name)
  SAME_NUMBER(strtoimax);
  SAME_NUMBER(strtoumax);
  SAME_NUMBER(strtol);
  SAME_NUMBER(strtoll);
  SAME_NUMBER(strtoul);
  SAME_NUMBER(strtoull);
  long long Value = strtoll(Text, 0, 10);
  if (Value == (int)Value) {
    SAME(atoi, Text);
    SAME(atol, Text);
    SAME(atoll, Text);
  }
}

static void integers(void) {
  int Value = randomBits() << below(40);
  long long Wide = randomBits() << below(64);
  SAME(ffs, Value), SAME(ffsl, Wide), SAME(ffsll, Wide);
  SAME(imaxabs, Wide | 1);
  SAME(htons, Value), SAME(ntohs, Value), SAME(htonl, Value),
      SAME(ntohl, Value);
  SAME(abs, Value | 1), SAME(labs, Value | 1), SAME(llabs, Value);
}

static void floats(void) {
  static const double Values[] = {0,    -0.0, 0.5,   -0.5,     1.5,       2.5,
                                  -2.5, 0.1,  1e300, INFINITY, -INFINITY, NAN};
  double X = PICK(Values), Y = PICK(Values), Z = PICK(Values);
#define SAME_FLOAT(Name, ...)                                                  \
  do {                                                                         \
    errno = __hornbeam_errno = 99;                                             \
    __auto_type Host = Name(__VA_ARGS__);                                      \
    __auto_type Model = M(Name, __VA_ARGS__);                                  \
    CHECK(isnan(Host) ? isnan(Model) : !memcmp(&Host, &Model, sizeof Host));   \
    CHECK(errno == __hornbeam_errno);                                          \
  } while (0)
#define SAME_FLOATS(Name, ...)                                                 \
  SAME_FLOAT(Name, __VA_ARGS__);                                               \
  SAME_FLOAT(Name##f, __VA_ARGS__)
  SAME_FLOATS(fabs, X);
  SAME_FLOATS(floor, X);
  SAME_FLOATS(ceil, X);
  SAME_FLOATS(trunc, X);
  SAME_FLOATS(round, X);
  SAME_FLOATS(rint, X);
  SAME_FLOATS(nearbyint, X);
  SAME_FLOATS(sqrt, X);
  SAME_FLOATS(copysign, X, Y);
  SAME_FLOATS(fma, X, Y, Z);
}

static void allocation(void) {
  void *Block = 0;
  CHECK(!M(calloc, SIZE_MAX / 2 + 1, 2) && __hornbeam_errno == ENOMEM);
  CHECK(!M(reallocarray, 0, 2, SIZE_MAX / 2 + 1));
  CHECK(((int *)M(reallocarray, M(calloc, 3, 4), 5, 4))[2] == 0);
  CHECK(M(posix_memalign, &Block, 2, 8) == EINVAL && !Block);
  CHECK(M(posix_memalign, &Block, 24, 8) == EINVAL && !Block);
  for (size_t Alignment = 8; Alignment <= 4096; Alignment *= 2) {
    CHECK(M(posix_memalign, &Block, Alignment, 3) == 0);
    CHECK((uintptr_t)Block % Alignment == 0 && Unknowns == 0);
  }
  M(aligned_alloc, 8192, 8);
  M(aligned_alloc, 24, 8);
  CHECK(Unknowns == 2);
}

int main(void) {
  for (int C = -128; C < 256; ++C)
    characters(C);
  for (int I = 0; I < 20000; ++I) {
    strings();
    parsing();
    integers();
    floats();
  }
  long model___isoc23_strtol(const char *, char **, int);
  CHECK(model___isoc23_strtol("-0b101", 0, 0) == -5);
  allocation();
  CHECK(UnmodelledValues == 0);
}

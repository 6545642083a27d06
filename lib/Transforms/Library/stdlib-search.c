/* qsort and bsearch. C does not say which elements they compare, nor how equal
   ones are ordered. The interpreter takes one way. That stands for all of them
   if comparing has no effect, every pair has been tried, and no tie matters. */

unsigned long __hornbeam_unmodelled_element(void);

typedef int (*Comparison)(const void *, const void *);
typedef int (*ComparisonWith)(const void *, const void *, void *);

/* Trying every pair takes the square of this many calls. */
#define MOST_ELEMENTS_FOR_PROOF 300

/* Unless Bits is 0, the interpreter's way is only one of several. */
static void otherWaysIf(int Bits) {
  if (__hornbeam_typically(0) & Bits)
    __hornbeam_assume(1);
}

struct Sorting {
  char *Base;
  size_t Count, Size;
  Comparison Plain;
  ComparisonWith WithContext;
  void *Context;
};

static int compareElements(const struct Sorting *S, size_t Left, size_t Right) {
  char *First = S->Base + Left * S->Size, *Second = S->Base + Right * S->Size;
  if (__hornbeam_uses("qsort_r"))
    if (S->WithContext)
      return S->WithContext(First, Second, S->Context);
  return S->Plain(First, Second);
}

static void tryEveryPair(const struct Sorting *S) {
  for (size_t Left = 0; Left < S->Count; ++Left)
    for (size_t Right = 0; Right < Left; ++Right) {
      int Order = compareElements(S, Left, Right),
          Reverse = compareElements(S, Right, Left);
      otherWaysIf((Order < 0) != (Reverse > 0) || (Order > 0) != (Reverse < 0));
      for (size_t At = 0; Order == 0 && At < S->Size; ++At)
        otherWaysIf(S->Base[Left * S->Size + At] ^
                    S->Base[Right * S->Size + At]);
    }
}

/* It keeps equal elements in their order, as glibc's mostly does. */
static void sortByInsertion(const struct Sorting *S) {
  char *Moved = __hornbeam_allocate_own(S->Size, 16);
  for (size_t Next = 1; Next < S->Count; ++Next) {
    size_t Low = 0;
    for (size_t High = Next; Low < High;) {
      size_t Middle = Low + (High - Low) / 2;
      int Order = compareElements(S, Middle, Next);
      if (IS_JUMPING)
        return;
      if (Order > 0)
        High = Middle;
      else
        Low = Middle + 1;
    }
    char *Place = S->Base + Low * S->Size;
    __builtin_memcpy(Moved, S->Base + Next * S->Size, S->Size);
    __builtin_memmove(Place + S->Size, Place, (Next - Low) * S->Size);
    __builtin_memcpy(Place, Moved, S->Size);
  }
  free(Moved);
}

/* Only an order that is transitive has one result. */
static void requireSorted(const struct Sorting *S) {
  for (size_t Right = 0; Right < S->Count; ++Right)
    for (size_t Left = 0; Left < Right; ++Left)
      otherWaysIf(compareElements(S, Left, Right) > 0);
}

static size_t anyElement(size_t Count) {
  size_t Index = __hornbeam_unmodelled_element();
  __hornbeam_assume(Index < Count);
  return Index;
}

static void sortElements(const struct Sorting *S) {
  if (S->Count < 2 || S->Size == 0)
    return;
  __hornbeam_require_writable(S->Base, S->Count * S->Size);
  if (__hornbeam_is_concrete()) {
    int TriesAll = __hornbeam_comparisons_are_pure() &&
                   S->Count <= MOST_ELEMENTS_FOR_PROOF;
    otherWaysIf(!TriesAll);
    if (TriesAll)
      tryEveryPair(S);
    sortByInsertion(S);
    if (TriesAll)
      requireSorted(S);
    return;
  }
  do {
    compareElements(S, anyElement(S->Count), anyElement(S->Count));
    __hornbeam_scramble(S->Base, S->Count * S->Size);
  } while (!IS_JUMPING && __hornbeam_unmodelled_element());
}

void MODEL(qsort)(void *Base, size_t Count, size_t Size, Comparison Compare) {
  sortElements(&(struct Sorting){Base, Count, Size, Compare, 0, 0});
}

void MODEL(qsort_r)(void *Base, size_t Count, size_t Size,
                    ComparisonWith Compare, void *Context) {
  sortElements(&(struct Sorting){Base, Count, Size, 0, Compare, Context});
}

/* There is one result if those below the key come first, then at most one that
   equals it, and then those above it. */
static void tryEveryElement(const void *Key, const char *Base, size_t Count,
                            size_t Size, Comparison Compare) {
  int Previous = 1;
  for (size_t Index = 0; Index < Count; ++Index) {
    int Order = Compare(Key, Base + Index * Size);
    otherWaysIf(Previous <= 0 && Order >= 0);
    Previous = Order;
  }
}

void *MODEL(bsearch)(const void *Key, const void *Start, size_t Count,
                     size_t Size, Comparison Compare) {
  char *Base = (char *)Start;
  if (__hornbeam_is_concrete()) {
    otherWaysIf(!__hornbeam_comparisons_are_pure());
    if (__hornbeam_comparisons_are_pure())
      tryEveryElement(Key, Base, Count, Size, Compare);
    for (size_t Low = 0, High = Count; Low < High && !IS_JUMPING;) {
      size_t Middle = Low + (High - Low) / 2;
      int Order = Compare(Key, Base + Middle * Size);
      if (Order == 0)
        return Base + Middle * Size;
      if (Order < 0)
        High = Middle;
      else
        Low = Middle + 1;
    }
    return 0;
  }
  while (Count > 0 && !IS_JUMPING && __hornbeam_unmodelled_element()) {
    char *Element = Base + anyElement(Count) * Size;
    if (Compare(Key, Element) == 0 && __hornbeam_unmodelled_element())
      return Element;
  }
  return 0;
}

/* string.h. */

typedef unsigned char Byte;

void *MODEL(memcpy)(void *To, const void *From, size_t Size) {
  return __builtin_memcpy(To, From, Size);
}

void *MODEL(mempcpy)(void *To, const void *From, size_t Size) {
  return (char *)__builtin_memcpy(To, From, Size) + Size;
}

void *MODEL(memmove)(void *To, const void *From, size_t Size) {
  return __builtin_memmove(To, From, Size);
}

void *MODEL(memset)(void *To, int Value, size_t Size) {
  return __builtin_memset(To, Value, Size);
}

void MODEL(explicit_bzero)(void *To, size_t Size) {
  __builtin_memset(To, 0, Size);
}

/* The real one may read past the first difference. */
int MODEL(memcmp)(const void *Left, const void *Right, size_t Size) {
  const Byte *A = Left, *B = Right;
  __hornbeam_require_readable(Left, Size);
  __hornbeam_require_readable(Right, Size);
  for (size_t I = 0; I < Size; ++I)
    if (A[I] != B[I])
      return __hornbeam_with_sign(A[I] - B[I]);
  return 0;
}

void *MODEL(memchr)(const void *Block, int Value, size_t Size) {
  Byte *Bytes = (Byte *)Block;
  for (size_t I = 0; I < Size; ++I)
    if (Bytes[I] == (Byte)Value)
      return Bytes + I;
  return 0;
}

/* Only memchr promises to stop at the match. */
void *MODEL(memrchr)(const void *Block, int Value, size_t Size) {
  Byte *Bytes = (Byte *)Block;
  __hornbeam_require_readable(Block, Size);
  for (size_t I = Size; I > 0; --I)
    if (Bytes[I - 1] == (Byte)Value)
      return Bytes + (I - 1);
  return 0;
}

size_t MODEL(strlen)(const char *Text) {
  size_t Length = 0;
  while (Text[Length])
    ++Length;
  return Length;
}

size_t MODEL(strnlen)(const char *Text, size_t Limit) {
  size_t Length = 0;
  while (Length < Limit && Text[Length])
    ++Length;
  return Length;
}

int MODEL(strcmp)(const char *Left, const char *Right) {
  size_t I = 0;
  while (Left[I] && Left[I] == Right[I])
    ++I;
  return __hornbeam_with_sign((Byte)Left[I] - (Byte)Right[I]);
}

int MODEL(strncmp)(const char *Left, const char *Right, size_t Limit) {
  for (size_t I = 0; I < Limit; ++I)
    if (!Left[I] || Left[I] != Right[I])
      return __hornbeam_with_sign((Byte)Left[I] - (Byte)Right[I]);
  return 0;
}

/* Returns the length. */
static size_t copyString(char *To, const char *From) {
  size_t I = 0;
  for (; From[I]; ++I)
    To[I] = From[I];
  To[I] = 0;
  __hornbeam_require_apart(To, I + 1, From, I + 1);
  return I;
}

char *MODEL(stpcpy)(char *To, const char *From) {
  return To + copyString(To, From);
}

char *MODEL(strcpy)(char *To, const char *From) {
  stpcpy(To, From);
  return To;
}

char *MODEL(stpncpy)(char *To, const char *From, size_t Size) {
  size_t I = 0;
  for (; I < Size && From[I]; ++I)
    To[I] = From[I];
  __hornbeam_require_apart(To, Size, From, I + (I < Size));
  char *End = To + I;
  for (; I < Size; ++I)
    To[I] = 0;
  return End;
}

char *MODEL(strncpy)(char *To, const char *From, size_t Size) {
  stpncpy(To, From, Size);
  return To;
}

char *MODEL(strncat)(char *To, const char *From, size_t Limit) {
  size_t Length = strlen(To);
  char *End = To + Length;
  size_t I = 0;
  for (; I < Limit && From[I]; ++I)
    End[I] = From[I];
  End[I] = 0;
  __hornbeam_require_apart(To, Length + I + 1, From, I + (I < Limit));
  return To;
}

char *MODEL(strcat)(char *To, const char *From) {
  size_t Length = strlen(To), Added = copyString(To + Length, From);
  __hornbeam_require_apart(To, Length, From, Added + 1);
  return To;
}

char *MODEL(strchr)(const char *Text, int Wanted) {
  for (; *Text != (char)Wanted; ++Text)
    if (!*Text)
      return 0;
  return (char *)Text;
}

char *MODEL(strrchr)(const char *Text, int Wanted) {
  const char *Last = 0;
  do {
    if (*Text == (char)Wanted)
      Last = Text;
  } while (*Text++);
  return (char *)Last;
}

char *MODEL(strstr)(const char *Text, const char *Part) {
  size_t Length = strlen(Part);
  do {
    size_t I = 0;
    while (I < Length && Text[I] == Part[I])
      ++I;
    if (I == Length)
      return (char *)Text;
  } while (*Text++);
  return 0;
}

/* The length of the prefix whose characters are all in Set, or all not in it.
   The real ones make a table of the whole set first. */
static size_t span(const char *Text, const char *Set, int AreInSet) {
  size_t Size = strlen(Set), Length = 0;
  while (Text[Length] && (memchr(Set, Text[Length], Size) != 0) == AreInSet)
    ++Length;
  return Length;
}

size_t MODEL(strspn)(const char *Text, const char *Set) {
  return span(Text, Set, 1);
}

size_t MODEL(strcspn)(const char *Text, const char *Set) {
  return span(Text, Set, 0);
}

char *MODEL(strpbrk)(const char *Text, const char *Set) {
  size_t At = strcspn(Text, Set);
  return Text[At] ? (char *)Text + At : 0;
}

char *MODEL(strtok_r)(char *Text, const char *Separators, char **Rest) {
  if (!Text)
    Text = *Rest;
  Text += strspn(Text, Separators);
  size_t Length = strcspn(Text, Separators);
  if (Text[Length])
    Text[Length++] = 0;
  *Rest = Text + Length;
  return Length ? Text : 0;
}

static char *RestOfTokens;

char *MODEL(strtok)(char *Text, const char *Separators) {
  return strtok_r(Text, Separators, &RestOfTokens);
}

char *MODEL(strdup)(const char *Text) {
  char *Copy = malloc(strlen(Text) + 1);
  return Copy ? strcpy(Copy, Text) : 0;
}

char *MODEL(strndup)(const char *Text, size_t Limit) {
  size_t Length = strnlen(Text, Limit);
  char *Copy = malloc(Length + 1);
  if (!Copy)
    return 0;
  for (size_t I = 0; I < Length; ++I)
    Copy[I] = Text[I];
  Copy[Length] = 0;
  return Copy;
}

void *MODEL(memccpy)(void *To, const void *From, int Last, size_t Size) {
  size_t I = 0;
  int IsFound = 0;
  for (; I < Size && !IsFound; ++I)
    IsFound = (((Byte *)To)[I] = ((const Byte *)From)[I]) == (Byte)Last;
  __hornbeam_require_apart(To, I, From, I);
  return IsFound ? (Byte *)To + I : 0;
}

void *MODEL(rawmemchr)(const void *Block, int Value) {
  return memchr(Block, Value, -1);
}

void *MODEL(memmem)(const void *Block, size_t Size, const void *Part,
                    size_t Length) {
  if (Length > Size)
    return 0;
  __hornbeam_require_readable(Block, Length ? Size : 0);
  for (size_t I = 0; I <= Size - Length; ++I)
    if (memcmp((const Byte *)Block + I, Part, Length) == 0)
      return (Byte *)Block + I;
  return 0;
}

char *MODEL(strchrnul)(const char *Text, int Wanted) {
  while (*Text && *Text != (char)Wanted)
    ++Text;
  return (char *)Text;
}

char *MODEL(strsep)(char **Rest, const char *Separators) {
  char *Token = *Rest;
  if (!Token)
    return 0;
  char *End = strpbrk(Token, Separators);
  if (End)
    *End++ = 0;
  *Rest = End;
  return Token;
}

size_t MODEL(strlcpy)(char *To, const char *From, size_t Size) {
  size_t Length = strlen(From);
  if (Size != 0) {
    size_t Kept = Length < Size ? Length : Size - 1;
    __hornbeam_require_apart(To, Kept + 1, From, Length + 1);
    __builtin_memmove(To, From, Kept);
    To[Kept] = 0;
  }
  return Length;
}

size_t MODEL(strlcat)(char *To, const char *From, size_t Size) {
  size_t Length = strnlen(To, Size);
  return Length + strlcpy(To + Length, From, Size - Length);
}

int MODEL(strcoll)(const char *Left, const char *Right) {
  return inThisLocale(strcmp(Left, Right));
}

/* The buffer is indeterminate if the text does not fit. */
size_t MODEL(strxfrm)(char *To, const char *From, size_t Size) {
  size_t Length = strlen(From);
  if (Length < Size && !hasOtherLocale())
    strcpy(To, From);
  else if (Size != 0)
    __hornbeam_scramble(To, Size);
  return hasOtherLocale() ? __hornbeam_unmodelled_locale_length() : Length;
}

/* GNU's, which never writes. */
char *MODEL(basename)(const char *Path) {
  char *Slash = strrchr(Path, '/');
  return Slash ? Slash + 1 : (char *)Path;
}

/* wchar.h, and the conversions of stdlib.h. */

typedef __WCHAR_TYPE__ WideCharacter;

size_t MODEL(wcslen)(const WideCharacter *Text) {
  size_t Length = 0;
  while (Text[Length])
    ++Length;
  return Length;
}

size_t MODEL(wcsnlen)(const WideCharacter *Text, size_t Limit) {
  size_t Length = 0;
  while (Length < Limit && Text[Length])
    ++Length;
  return Length;
}

int MODEL(wcsncmp)(const WideCharacter *Left, const WideCharacter *Right,
                   size_t Limit) {
  for (size_t I = 0; I < Limit; ++I)
    if (!Left[I] || Left[I] != Right[I])
      return __hornbeam_with_sign((Left[I] > Right[I]) - (Left[I] < Right[I]));
  return 0;
}

int MODEL(wcscmp)(const WideCharacter *Left, const WideCharacter *Right) {
  return wcsncmp(Left, Right, -1);
}

WideCharacter *MODEL(wcschr)(const WideCharacter *Text, WideCharacter Wanted) {
  for (; *Text != Wanted; ++Text)
    if (!*Text)
      return 0;
  return (WideCharacter *)Text;
}

WideCharacter *MODEL(wmemset)(WideCharacter *To, WideCharacter Value,
                              size_t Count) {
  for (size_t I = 0; I < Count; ++I)
    To[I] = Value;
  return To;
}

/* A count too large for any object stays too large. */
static size_t wideBytes(size_t Count) {
  return Count > (size_t)-1 / sizeof(WideCharacter)
             ? -1
             : Count * sizeof(WideCharacter);
}

WideCharacter *MODEL(wmemcpy)(WideCharacter *To, const WideCharacter *From,
                              size_t Count) {
  return __builtin_memcpy(To, From, wideBytes(Count));
}

WideCharacter *MODEL(wmemmove)(WideCharacter *To, const WideCharacter *From,
                               size_t Count) {
  return __builtin_memmove(To, From, wideBytes(Count));
}

WideCharacter *MODEL(wcscpy)(WideCharacter *To, const WideCharacter *From) {
  size_t Count = wcslen(From) + 1;
  __hornbeam_require_apart(To, wideBytes(Count), From, wideBytes(Count));
  return wmemmove(To, From, Count);
}

WideCharacter *MODEL(wcscat)(WideCharacter *To, const WideCharacter *From) {
  wcscpy(To + wcslen(To), From);
  return To;
}

WideCharacter *MODEL(wcsncpy)(WideCharacter *To, const WideCharacter *From,
                              size_t Count) {
  size_t Length = wcsnlen(From, Count);
  __hornbeam_require_apart(To, wideBytes(Count), From,
                           wideBytes(Length + (Length < Count)));
  wmemmove(To, From, Length);
  wmemset(To + Length, 0, Count - Length);
  return To;
}

/* Conversions. Libraries differ on the bytes beyond ASCII in the C locale. */

static int convertUnknown(const void *To, const void *From) {
  __hornbeam_unknown(To, From);
  return __hornbeam_unmodelled_locale_result();
}

int MODEL(mbtowc)(WideCharacter *To, const char *From, size_t Size) {
  if (hasOtherLocale() || (From && (Size == 0 || !isascii(*From))))
    return convertUnknown(To, From);
  if (From && To)
    *To = *From;
  return From && *From;
}

int MODEL(mblen)(const char *Text, size_t Size) {
  return mbtowc(0, Text, Size);
}

int MODEL(wctomb)(char *To, WideCharacter From) {
  if (hasOtherLocale() || !isascii(From))
    return convertUnknown(To, 0);
  if (To)
    *To = From;
  return To != 0;
}

#define CONVERT_TEXT                                                           \
  size_t I = 0;                                                                \
  for (; !To || I < Size; ++I) {                                               \
    if (hasOtherLocale() || !isascii(From[I])) {                               \
      __hornbeam_unknown(To, From);                                            \
      return __hornbeam_unmodelled_locale_length();                            \
    }                                                                          \
    if (To)                                                                    \
      To[I] = From[I];                                                         \
    if (!From[I])                                                              \
      break;                                                                   \
  }                                                                            \
  return I

size_t MODEL(mbstowcs)(WideCharacter *To, const char *From, size_t Size) {
  CONVERT_TEXT;
}

size_t MODEL(wcstombs)(char *To, const WideCharacter *From, size_t Size) {
  CONVERT_TEXT;
}

/* MB_CUR_MAX. */
size_t MODEL(__ctype_get_mb_cur_max)(void) {
  return hasOtherLocale() ? 1 + __hornbeam_unmodelled_locale_length() % 16 : 1;
}

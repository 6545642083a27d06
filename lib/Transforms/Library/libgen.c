/* libgen.h. */

size_t strlen(const char *Text);

/* Each moves an end of the path to the left. */
static size_t beforeSlashes(const char *Path, size_t End) {
  while (End > 0 && Path[End - 1] == '/')
    --End;
  return End;
}

static size_t beforeComponent(const char *Path, size_t End) {
  while (End > 0 && Path[End - 1] != '/')
    --End;
  return End;
}

char *MODEL(__xpg_basename)(char *Path) {
  if (!Path || !*Path)
    return ".";
  size_t Length = strlen(Path), End = beforeSlashes(Path, Length);
  if (End == 0)
    return Path + Length - 1;
  if (End < Length)
    Path[End] = 0;
  return Path + beforeComponent(Path, End);
}

char *MODEL(dirname)(char *Path) {
  if (!Path)
    return ".";
  size_t Length = strlen(Path), End = beforeSlashes(Path, Length);
  size_t Start = End == 0 ? Length : beforeComponent(Path, End);
  if (Start == 0)
    return ".";
  End = beforeSlashes(Path, Start);
  /* Exactly two slashes are a root of their own. */
  Path[End != 0 ? End : Start == 2 ? 2 : 1] = 0;
  return Path;
}

/* dirent.h. A DIR holds the entry that readdir returns, which is unmodelled. */

int __hornbeam_input_readdir_has_entry(void);

/* Where d_name starts in a struct dirent, and in a struct dirent64. */
enum {
  EntryNameAt = 2 * sizeof(long) + 3,
  Entry64NameAt = 19,
  EntrySize = 280
};

struct Directory {
  char Entry[EntrySize];
  int Descriptor, Count, HasEnded;
};

void *MODEL(opendir)(const char *Path) {
  if (tryOnPath(Path, NeedsDirectory))
    return 0;
  struct Directory *New = __hornbeam_allocate_own(sizeof *New, 8);
  New->Descriptor = newDescriptor(1, 1);
  New->Count = New->HasEnded = 0;
  return New;
}

static void *nextEntry(struct Directory *Directory, size_t NameAt) {
  __hornbeam_require_readable(Directory, 1);
  int HasEntry = __hornbeam_input_readdir_has_entry() != 0;
  if (__hornbeam_is_concrete()) {
    /* Only the first listing is free, and it has at least . and .. in it. */
    static int HasListed;
    if (__hornbeam_is_outside(Directory) || Directory->Count++ == 0)
      loseTrackIf(HasListed++ || __hornbeam_is_outside(Directory));
    HasEntry = __hornbeam_typically(Directory->Count <= 2 ||
                                    (HasEntry && !Directory->HasEnded));
    Directory->HasEnded = !HasEntry;
  }
  passCall();
  if (!HasEntry)
    return 0;
  forgetBytes(Directory->Entry, NameAt + 255);
  Directory->Entry[NameAt + 255] = 0;
  return Directory->Entry;
}

void *MODEL(readdir)(void *Directory) {
  return nextEntry(Directory, EntryNameAt);
}
void *MODEL(readdir64)(void *Directory) {
  return nextEntry(Directory, Entry64NameAt);
}

int MODEL(closedir)(struct Directory *Directory) {
  __hornbeam_require_readable(Directory, 1);
  if (!__hornbeam_is_outside(Directory)) {
    if (__hornbeam_is_concrete())
      closeFile(fileAt(Directory->Descriptor));
    __hornbeam_release_own(Directory);
  }
  return expectCall();
}

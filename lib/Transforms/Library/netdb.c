/* netdb.h. In a violation, no host is found. */

int __hornbeam_unmodelled_host_data(void);

struct AddressList {
  int Flags, Family, Type, Protocol;
  unsigned AddressSize;
  void *Address;
  char *Name;
  struct AddressList *Next;
};

/* As in glibc, the address is in the block of its entry. */
static struct AddressList *newAddress(struct AddressList *Next) {
  int IsVersion4 = __hornbeam_unmodelled_host_data() != 0;
  unsigned AddressSize = IsVersion4 ? 16 : 28;
  struct AddressList *New = __hornbeam_allocate(sizeof *New + AddressSize, 8);
  __hornbeam_assume(New != 0);
  __hornbeam_scramble(New, sizeof *New + AddressSize);
  New->Family = IsVersion4 ? Version4 : Version6;
  New->AddressSize = AddressSize;
  New->Address = New + 1;
  New->Name = 0;
  New->Next = Next;
  return New;
}

static int listAddresses(const struct AddressList *Hints,
                         struct AddressList **Result) {
  enum { WantsName = 2 };
  loseTrackIf(1);
  struct AddressList *List = 0;
  do
    List = newAddress(List);
  while (__hornbeam_unmodelled_host_data());
  if (Hints && (Hints->Flags & WantsName)) {
    size_t Length = unmodelledUpTo(LargestAnswer);
    List->Name = __hornbeam_allocate(Length + 1, 8);
    __hornbeam_assume(List->Name != 0);
    __hornbeam_scramble(List->Name, Length + 1);
    List->Name[Length] = 0;
  }
  failCall();
  *Result = List;
  return 0;
}
#define LIST_ADDRESSES listAddresses

void MODEL(freeaddrinfo)(struct AddressList *List) {
  while (List) {
    struct AddressList *Next = List->Next;
    __hornbeam_release_own(List->Name);
    __hornbeam_release_own(List);
    List = Next;
  }
}

const char *MODEL(gai_strerror)(int Error) {
  static const char Texts[][48] = {"Bad value for ai_flags",
                                   "Name or service not known",
                                   "Temporary failure in name resolution",
                                   "Non-recoverable failure in name resolution",
                                   "No address associated with hostname",
                                   "ai_family not supported",
                                   "ai_socktype not supported",
                                   "Servname not supported for ai_socktype",
                                   "Address family for hostname not supported",
                                   "Memory allocation failure",
                                   "System error"};
  if (Error < 0 && Error >= -(int)(sizeof Texts / sizeof *Texts) &&
      !hasOtherLocale())
    return Texts[-Error - 1];
  /* The others depend on the version of glibc. No call ends such a text. */
  struct Answer Lasting = {0};
  renewTexts(&Lasting);
  return anyText(&Lasting);
}

struct Host {
  char *Name, **Aliases;
  int Family, AddressSize;
  char **Addresses;
};

/* Not static, since a function without a model may change it too. */
_Thread_local int __hornbeam_host_error;

int *MODEL(__h_errno_location)(void) { return &__hornbeam_host_error; }

/* A list of at least Least pointers to ItemSize bytes of Items, and a null. */
static char **renewList(struct Answer *List, size_t Least,
                        const struct Answer *Items, size_t ItemSize) {
  char **Start = renewAnswer(List, sizeof *Start, (Least + 1) * sizeof *Start);
  size_t Count = Least + unmodelledUpTo(List->Size / sizeof *Start - Least - 1);
  for (size_t I = 0; I < Count; ++I)
    Start[I] =
        Items->Block + AnswerMargin + unmodelledUpTo(Items->Size - ItemSize);
  Start[Count] = 0;
  return Start;
}

/* Even a search that finds nothing overwrites the last answer. */
static struct Host *describeHost(int IsFound) {
  enum { AddressSize = 4 };
  static struct Host Host;
  static struct Answer Texts, Aliases, Bytes, Addresses;
  failCall();
  __hornbeam_host_error = __hornbeam_unmodelled_host_data();
  if (!IsFound && !Texts.Block)
    return 0;
  loseTrackIf(1);
  renewTexts(&Texts);
  renewAnswer(&Bytes, AddressSize, AddressSize);
  Host.Name = anyText(&Texts);
  Host.Aliases = renewList(&Aliases, 0, &Texts, 1);
  Host.Family = Version4;
  Host.AddressSize = AddressSize;
  Host.Addresses = renewList(&Addresses, 1, &Bytes, AddressSize);
  if (IsFound)
    return &Host;
  __hornbeam_scramble(&Host, sizeof Host);
  return 0;
}
#define DESCRIBE_HOST describeHost

/* BEGIN REPLAYED */
#ifndef DESCRIBE_HOST
#define DESCRIBE_HOST(IsFound) ((void)(IsFound), (void *)0)
#define LIST_ADDRESSES(Hints, Result) 0
#endif

size_t strlen(const char *Text);
int *__errno_location(void);
int __hornbeam_input_host_is_found(void);
int __hornbeam_unmodelled_host_error(void);

int MODEL(getaddrinfo)(const char *Host, const char *Service, const void *Hints,
                       void *Result) {
  if (Host)
    strlen(Host);
  if (Service)
    strlen(Service);
  if (Hints)
    __hornbeam_require_initialised(Hints, 4 * sizeof(int));
  if (__hornbeam_input_host_is_found())
    return LIST_ADDRESSES(Hints, Result);
  *__errno_location() = __hornbeam_unmodelled_host_error();
  /* Which error it is depends on the request, but all are a little below 0. */
  return __hornbeam_unmodelled_host_error() | -128;
}

void *MODEL(gethostbyname)(const char *Name) {
  strlen(Name);
  return DESCRIBE_HOST(__hornbeam_input_host_is_found());
}
/* END REPLAYED */

/* arpa/inet.h, on a little-endian target. */

unsigned short MODEL(htons)(unsigned short Value) {
  return __builtin_bswap16(Value);
}
unsigned short MODEL(ntohs)(unsigned short Value) {
  return __builtin_bswap16(Value);
}
unsigned MODEL(htonl)(unsigned Value) { return __builtin_bswap32(Value); }
unsigned MODEL(ntohl)(unsigned Value) { return __builtin_bswap32(Value); }

enum { Version4 = 2, Version6 = 10 };

/* The address that a text stands for is unmodelled. */

unsigned MODEL(inet_addr)(const char *Text) {
  strlen(Text);
  return __hornbeam_unmodelled_file_state();
}

int MODEL(inet_aton)(const char *Text, void *Address) {
  strlen(Text);
  if (Address)
    forgetBytes(Address, 4);
  return __hornbeam_unmodelled_file_state() != 0;
}

int MODEL(inet_pton)(int Family, const char *Text, void *Address) {
  if (Family != Version4 && Family != Version6)
    return failCall();
  strlen(Text);
  forgetBytes(Address, Family == Version4 ? 4 : 16);
  return __hornbeam_unmodelled_file_state() != 0;
}

static void forgetString(char *Buffer, size_t Size);

/* With the terminator. */
enum { Version4TextSize = 16, Version6TextSize = 46 };

static size_t printAddressByte(char *Text, size_t At, unsigned char Byte,
                               char After) {
  if (Byte >= 100)
    Text[At++] = '0' + Byte / 100;
  if (Byte >= 10)
    Text[At++] = '0' + Byte / 10 % 10;
  Text[At++] = '0' + Byte % 10;
  Text[At++] = After;
  return At;
}

/* Returns the size of the text, with its terminator. */
static size_t printAddress(char *Text, const unsigned char *Bytes) {
  size_t At = printAddressByte(Text, 0, Bytes[0], '.');
  At = printAddressByte(Text, At, Bytes[1], '.');
  At = printAddressByte(Text, At, Bytes[2], '.');
  return printAddressByte(Text, At, Bytes[3], 0);
}

struct Version4Address {
  unsigned Number;
};

char *MODEL(inet_ntoa)(struct Version4Address Address) {
  static char Text[Version4TextSize];
  printAddress(Text, (const unsigned char *)&Address);
  return Text;
}

/* The text of an IPv6 address is unmodelled. */
char *MODEL(inet_ntop)(int Family, const void *Address, char *Buffer,
                       unsigned Size) {
  if (Family == Version6) {
    __hornbeam_require_initialised(Address, 16);
    if (Size == 0                 ? failCall()
        : Size < Version6TextSize ? guessCall()
                                  : passCall())
      return 0;
    forgetString(Buffer, Size < Version6TextSize ? Size : Version6TextSize);
    return Buffer;
  }
  char Text[Version4TextSize];
  size_t Needed;
  if (Family != Version4 || (Needed = printAddress(Text, Address)) > Size)
    return failCall(), (char *)0;
  passCall();
  return __builtin_memcpy(Buffer, Text, Needed);
}

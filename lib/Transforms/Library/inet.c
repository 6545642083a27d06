/* arpa/inet.h, on a little-endian target. */

unsigned short MODEL(htons)(unsigned short Value) {
  return __builtin_bswap16(Value);
}
unsigned short MODEL(ntohs)(unsigned short Value) {
  return __builtin_bswap16(Value);
}
unsigned MODEL(htonl)(unsigned Value) { return __builtin_bswap32(Value); }
unsigned MODEL(ntohl)(unsigned Value) { return __builtin_bswap32(Value); }

/* The text of an address is unmodelled, and so is the address of a text. */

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
  enum { Version4 = 2, Version6 = 10 };
  if (Family != Version4 && Family != Version6)
    return failCall();
  strlen(Text);
  forgetBytes(Address, Family == Version4 ? 4 : 16);
  return __hornbeam_unmodelled_file_state() != 0;
}

/* arpa/inet.h, on a little-endian target. */

unsigned short MODEL(htons)(unsigned short Value) {
  return __builtin_bswap16(Value);
}
unsigned short MODEL(ntohs)(unsigned short Value) {
  return __builtin_bswap16(Value);
}
unsigned MODEL(htonl)(unsigned Value) { return __builtin_bswap32(Value); }
unsigned MODEL(ntohl)(unsigned Value) { return __builtin_bswap32(Value); }

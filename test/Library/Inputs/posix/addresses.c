/* Cases that convert network addresses. None uses the network. */

#include "search.h"
#include <arpa/inet.h>

static unsigned number(void) {
  unsigned Value = 0;
  for (int Byte = 0; Byte < 4; ++Byte)
    Value = Value << 8 | ONE_OF(0, 9, 10, 99, 100, 255, below(256));
  return Value;
}

static const char *text(void) {
  return ONE_OF("127.0.0.1", "1.2.3", "1.2.3.256", "0x7f.1", "::1", "1::2::3",
                "::ffff:1.2.3.4", "99999999999999999999", "", "x");
}

static int family(void) { return ONE_OF(AF_INET, AF_INET6, AF_UNIX); }

ROW(htons, number())
ROW(ntohs, number())
ROW(htonl, number())
ROW(ntohl, number())
ROW(inet_addr, text())
ROW(inet_aton, text(), below(4) ? NEW(struct in_addr) : 0)

CASE(inet_pton) {
  int Family = family();
  CALL(inet_pton, Family, text(), buffer(Family == AF_INET ? 4 : 16));
}

CASE(inet_ntoa) {
  seeText(CALL_FOR_POINTER(inet_ntoa, (struct in_addr){number()}));
}

CASE(inet_ntop) {
  int Family = family();
  unsigned Words[4] = {number(), 0, ONE_OF(0, 0xffff0000), number()};
  size_t Size = ONE_OF(0, 8, 12, 16, 46, below(46));
  char *Buffer = buffer(Size);
  char *Text =
      CALL_FOR_POINTER(inet_ntop, Family,
                       copyOf(Words, Family == AF_INET ? 4 : 16), Buffer, Size);
  if (see(Text == Buffer))
    seeText(Text);
}

/* Cases that convert network addresses. None uses the network. */

#include "search.h"
#include <arpa/inet.h>
#include <netdb.h>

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

CASE(gai_strerror) { seeText(CALL_FOR_POINTER(gai_strerror, ONE_OF(1, -100, -(int)below(14)))); }

/* With numbers alone, it asks no name service. */
CASE(getaddrinfo) {
  struct addrinfo *List, *Hints = GIVEN(struct addrinfo, AI_NUMERICHOST | AI_NUMERICSERV | ONE_OF(0, AI_PASSIVE, AI_CANONNAME), ONE_OF(AF_INET, AF_INET6), ONE_OF(SOCK_STREAM, SOCK_DGRAM));
  if (CALL(getaddrinfo, below(4) ? text() : 0, ONE_OF("80", "x", (char *)0), Hints, &List))
    return;
  for (struct addrinfo *Each = List; Each; Each = Each->ai_next) {
    seeBytes(Each, offsetof(struct addrinfo, ai_addrlen));
    seeBytes(Each->ai_addr, see(Each->ai_addrlen));
    if (see(Each->ai_canonname != 0))
      seeText(Each->ai_canonname);
    see(Each->ai_next != 0);
  }
  CALL_FOR_NOTHING(freeaddrinfo, List);
}

/* Cases of termios.h. Descriptor 2 starts as a terminal of the test's own. */

#include "search.h"
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static int terminal(void) { return below(2) ? 2 : descriptor(); }

ROW(open, "file", O_RDONLY)
ROW(dup, terminal())
ROW(isatty, terminal())
ROW(tcgetattr, terminal(), NEW(struct termios))
ROW(tcsetattr, terminal(), below(4),
    GIVEN(struct termios, .c_cflag = CS8 | CREAD | ONE_OF(B300, B9600)))
ROW(tcdrain, terminal())
ROW(tcflush, terminal(), below(4))
ROW(ioctl, terminal(), ONE_OF(TIOCGWINSZ, TIOCSWINSZ), NEW(struct winsize))

static speed_t speed(void) { return ONE_OF(B0, B9600, B115200, 9600, 12345); }

ROW(cfgetispeed, NEW(struct termios))
ROW(cfgetospeed, NEW(struct termios))
ROW(cfsetispeed, NEW(struct termios), speed())
ROW(cfsetospeed, NEW(struct termios), speed())
ROW(cfsetspeed, NEW(struct termios), speed())
CASE(cfmakeraw) { CALL_FOR_NOTHING(cfmakeraw, NEW(struct termios)); }

//===- Clock.h - The time that schedules go by ------------------*- C++ -*-===//
//
// A deterministic run has a clock that counts work. Its child processes still
// run side by side, each on a clock of its own, and stamp what they write. The
// parent takes nothing from a child before its own clock has reached the stamp,
// so the order of all events is the same under any load.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_SUPPORT_CLOCK_H
#define HORNBEAM_SUPPORT_CLOCK_H

#include <string>

namespace hornbeam {

/// Wall time, unless this process counts work.
double clockSeconds();

/// From now on the clock starts at zero, and only spend() moves it.
void countWork();
bool isCountingWork();
/// Work has been done that takes about this long on an idle machine.
void spend(double Seconds);
/// Sleeps, or moves the clock.
void idle(double Seconds);
/// SIGALRM comes after so much wall time; with 0, never.
void setTimer(double Seconds);

/// For a child whose parent follows its clock: from now on it writes a stamp to
/// \p Descriptor as work is done. With -1, it does not.
void stampTo(int Descriptor);
/// What must follow each write to \p Descriptor: a stamp, or nothing.
std::string stampFor(int Descriptor);
/// It stands before and after the seconds of a stamp.
constexpr char StampMark = '\0';

} // namespace hornbeam

#endif // HORNBEAM_SUPPORT_CLOCK_H

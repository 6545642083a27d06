//===- Process.h - Child processes ------------------------------*- C++ -*-===//

#ifndef HORNBEAM_SUPPORT_PROCESS_H
#define HORNBEAM_SUPPORT_PROCESS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace hornbeam {

/// Seconds on a steady clock.
double wallSeconds();

struct Invocation {
  /// No shell reads them. The first is looked up on the PATH.
  std::vector<std::string> Args;
  /// Standard input, which the program can also open as /dev/stdin.
  std::optional<std::string> Input;
  /// The working folder, unless empty.
  std::string Folder;
  /// Whether standard error goes to Process::errors().
  bool CapturesErrors = false;
  /// If set, the program is someone else's, and may have children. They all end
  /// with it or with this process, and this file is then removed.
  std::optional<std::string> JobFile;
};

/// The child dies with this object, and with this process. It needs no
/// temporary file, so it leaves none, and works on a full disk.
class Process {
public:
  static llvm::Expected<std::unique_ptr<Process>> start(const Invocation &Call);
  /// Runs \p Body, which writes to its argument, in a copy of this process.
  static llvm::Expected<std::unique_ptr<Process>>
  fork(llvm::function_ref<void(int)> Body);

  Process(const Process &) = delete;
  Process &operator=(const Process &) = delete;
  ~Process();

  /// Readable when read() would not block.
  int descriptor() const { return Pipe; }
  /// Appends to Output. False once the child has ended.
  bool read();
  void readAll();
  /// If this process counts work: from now on read() gives what the child has
  /// written up to its next stamp, and moves the clock there. \p Origin is the
  /// time at which the child's clock was zero.
  void followClock(double Origin);
  /// Waits for up to \p Seconds of the clock until some of \p Children can be
  /// read, and returns their positions.
  static std::vector<size_t> await(llvm::ArrayRef<Process *> Children,
                                   double Seconds);
  void setRunning(bool Run);
  /// Does not wait for its end, unlike the destructor.
  void kill() const;

  bool hasEnded() const { return Child < 0; }
  /// Once it has ended: its exit status, or else 128 plus the signal.
  int status() const;
  /// "died: SIGNAL", "ended with status N", or nothing after a success.
  std::string failure() const;
  std::string errors() const;

  std::string Output;

private:
  Process() = default;
  llvm::Error launch(llvm::function_ref<void(int)> Body);
  bool readInto(std::string &Text);
  /// Waits until Unread has a stamp, or the child has closed its pipe. Returns
  /// the time of that.
  double nextStamp();

  int Child = -1, Pipe = -1, Errors = -1, WaitStatus = 0;
  bool IsRunning = true, IsSupervised = false;
  /// Set if its clock is followed.
  std::optional<double> ClockOrigin;
  std::string Unread;
  double PausedAt = 0;
};

/// A list of strings, framed so that a stream of them can be cut apart.
using Message = std::vector<std::string>;
void sendMessage(int Descriptor, const Message &Fields);
/// Takes the first message off \p Stream, if it is there in full.
std::optional<Message> takeMessage(llvm::StringRef &Stream);

/// Z3 and LLVM walk deep terms by recursion.
void enlargeStack();

/// Keeps freed memory, and asks for huge pages. On a small problem, page faults
/// otherwise cost Z3 more than solving does.
void prepareHeap();

} // namespace hornbeam

#endif

//===- LinkCheck.cpp - Link, and verify what was linked -------------------===//

#include "LinkCheck.h"
#include "Compile.h"
#include "LinkTrace.h"
#include "hornbeam/Driver/Load.h"
#include "hornbeam/Driver/Terminal.h"
#include "hornbeam/Support/Files.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include <unistd.h>

using namespace llvm;

namespace hornbeam::cc {

/// Stands for the code that is loaded later, which can use what \p Linked
/// exports.
static ObjectFile usersOf(const ObjectFile &Linked) {
  ObjectFile Users{Linked.Name, ObjectFile::Kind::Linked};
  Users.Foreign.emplace();
  for (const auto &[Name, Kind] : Linked.Seen.Symbols)
    if (Kind >= Binding::Weak)
      Users.Foreign->add(Name, Binding::Use);
  return Users;
}

static Expected<std::unique_ptr<Module>>
load(ArrayRef<ObjectFile> Objects, const ObjectFile &Linked,
     const LinkerOptions &Linker, LLVMContext &Context, Options &Opts) {
  // With -rdynamic, an export is no sign that a library's constructor uses it.
  Opts.WholeProgram = !Linker.ExportsAll;
  ProgramBuilder Program(Context, Opts, Linker);
  for (const ObjectFile &Object : Objects)
    if (Error E = Program.addObject(Object))
      return E;
  if (Error E = Linker.ExportsAll || Linker.IsShared
                    ? Error::success()
                    : Program.addObject(usersOf(Linked)))
    return E;
  return Program.take();
}

/// Like a compiler, it is silent when it has no complaint.
static Error show(const Report &Result, const Options &Opts, bool IsStrict) {
  bool HasFile = !Opts.OutputFile.empty();
  if (!Result.Warnings.empty() || !Result.Invariants.empty() ||
      any_of(Result.Findings,
             [](auto &F) {
               return !F.headline().empty() && F.Excused == Excuse::None;
             }) ||
      (!HasFile && Opts.Format != ReportFormat::Text))
    errs() << Result.print(HasFile ? ReportFormat::Text : Opts.Format,
                           {wantsColour(STDERR_FILENO), IsStrict});
  if (Error E = HasFile ? writeFile(Opts.OutputFile, Result.print(Opts.Format))
                        : Error::success())
    return E;
  return Result.Failure.empty() ? Error::success()
                                : createStringError(Result.Failure);
}

static Expected<Report> verifyObjects(const Command &Call,
                                      ArrayRef<ObjectFile> Objects,
                                      const ObjectFile &Linked,
                                      const LinkerOptions &Linker) {
  Options Opts = Call.Opts;
  Opts.ProgramName = Linked.Name;
  Opts.StartedAt = wallSeconds();
  LLVMContext Context;
  return verifyInteractively(
      [&](Options &Learned) {
        return load(Objects, Linked, Linker, Context, Learned);
      },
      Opts);
}

/// The objects of its sources had no records, and the next link needs them.
static Error completePartialLink(const ObjectFile &Linked,
                                 ArrayRef<Records> Sources) {
  Records New;
  for (const Records &Source : Sources) {
    append_range(New.Modules, Source.Modules);
    append_range(New.Failures, Source.Failures);
  }
  return New.write().empty() ? Error::success() : attach(New, Linked.Name);
}

/// Gives whether something is violated.
static Expected<bool> check(const Command &Call, const LinkTrace &Trace,
                            ArrayRef<Records> Sources, LinkerOptions Linker) {
  auto NotVerified = [&](Error Cause) {
    return createStringError("'" + Linker.Output + "' is not verified: " +
                             toString(std::move(Cause)));
  };
  Expected<ObjectFile> Linked = ObjectFile::read(Linker.Output);
  if (!Linked)
    return NotVerified(Linked.takeError());
  if (Linked->Form != ObjectFile::Kind::Linked) {
    if (Error E = completePartialLink(*Linked, Sources))
      return NotVerified(std::move(E));
    return false;
  }
  auto Objects = Trace.read(Call, Sources, *Linked, Linker);
  if (!Objects)
    return NotVerified(Objects.takeError());
  Expected<Report> Result = verifyObjects(Call, *Objects, *Linked, Linker);
  if (!Result)
    return NotVerified(Result.takeError());
  if (Error E = show(*Result, Call.Opts, Call.IsStrict))
    return E;
  for (const ObjectFile &Object : *Objects)
    if (Call.IsStrict && Object.Form != ObjectFile::Kind::Linked &&
        !Object.Embedded.Failures.empty())
      return createStringError("'" + Object.Name + "' is not verified");
  return Result->countNew(Outcome::Violated) > 0;
}

int linkAndVerify(const Command &Call) {
  LinkerOptions Linker(Call.Args);
  WatchedFile Output(Linker.Output);
  SecondCompilation Second(Call, Call.Args.Inputs,
                           Linker.IsPartial ? SourceUse::Embed
                                            : SourceUse::VerifyNow);
  std::unique_ptr<Process> Clang = Call.run({LinkTrace::Flag});
  LinkTrace Trace(Clang->Output);
  // What the user asked for, such as a map, cannot be told from the trace.
  if (Trace.HasOtherText || Linker.Traces)
    passOn(*Call.run({}, /*CapturesErrors=*/true));
  if (Clang->status() != EXIT_SUCCESS || !Output.wasWritten())
    return Clang->status();

  Expected<bool> IsViolated = check(Call, Trace, Second.finish(), Linker);
  bool Fails = Call.IsStrict && (!IsViolated || *IsViolated);
  if (!IsViolated)
    errs() << "hornbeam-cc: " << (Fails ? "error: " : "warning: ")
           << toString(IsViolated.takeError()) << '\n';
  // The next build must link, and so verify, again.
  if (Fails)
    std::ignore = sys::fs::remove(Output.Path);
  passOnInterrupt();
  return Fails ? EXIT_FAILURE : EXIT_SUCCESS;
}

} // namespace hornbeam::cc

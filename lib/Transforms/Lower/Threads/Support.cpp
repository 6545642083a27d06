//===- Support.cpp - Which programs have threads --------------------------===//

#include "Library/Library.h"
#include "Lower/Threads/Threads.h"

using namespace llvm;

namespace hornbeam::lowering {

/// These start threads that have no model.
constexpr StringLiteral OtherStarts[] = {
    "clone",         "timer_create",     "mq_notify",
    "aio_read",      "aio_write",        "lio_listio",
    "getaddrinfo_a", "__kmpc_fork_call", "__kmpc_fork_teams",
    "GOMP_parallel"};

/// These end, disturb or block a thread in ways that have no model.
constexpr StringLiteral Disturbances[] = {"pthread_cancel",
                                          "pthread_kill",
                                          "pthread_sigqueue",
                                          "pthread_mutexattr_setrobust",
                                          "__pthread_register_cancel",
                                          "__pthread_register_cancel_defer",
                                          "_pthread_cleanup_push",
                                          "__gcc_personality_v0",
                                          "raise",
                                          "kill",
                                          "sigprocmask",
                                          "pthread_sigmask",
                                          "flockfile",
                                          "ftrylockfile"};

constexpr StringLiteral Starts[] = {"pthread_create", "thrd_create"};

bool startsThread(StringRef Name) {
  return is_contained(Starts, Name) || is_contained(OtherStarts, Name);
}

bool startsThreads(const Module &M) {
  return any_of(M, [](const Function &F) {
    return F.isDeclaration() && !F.use_empty() && startsThread(F.getName());
  });
}

bool hasModelledThreads(const Module &M, const Options &Opts) {
  bool Needs = !Opts.Interrupts.empty();
  for (const Function &F : M) {
    if (!F.isDeclaration() || F.use_empty())
      continue;
    StringRef Name = F.getName();
    if (is_contained(OtherStarts, Name) || is_contained(Disturbances, Name) ||
        (is_contained(Starts, Name) && Opts.Stubs.contains(Name.str())))
      return false;
    // One thread is enough for a deadlock.
    Needs |= is_contained(Starts, Name) ||
             (Opts.Checks.contains(PropertyKind::Deadlock) &&
              library::hasThreadedModel(Name));
  }
  return Needs;
}

bool wantsThreadResults(const Module &M) {
  auto Asks = [](const Use &U) {
    const auto *Call = dyn_cast<CallBase>(U.getUser());
    return !Call || !Call->isCallee(&U) || Call->arg_size() != 2 ||
           !isa<ConstantPointerNull>(Call->getArgOperand(1));
  };
  return any_of(ArrayRef<StringRef>{"pthread_join", "thrd_join"},
                [&](StringRef Name) {
                  const Function *Join = M.getFunction(Name);
                  return Join && any_of(Join->uses(), Asks);
                });
}

} // namespace hornbeam::lowering

//===- RaceTest.cpp - Workers, their limits and their failures ------------===//

#include "Support.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Horn/Portfolio/Solver.h"
#include <array>
#include <csignal>
#include <sys/wait.h>
#include <unistd.h>

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

Strategy scripted(Certificate (*Run)(const System &)) {
  return Strategy::of(
      "scripted",
      [Run](const System &S, const EngineContext &) { return Run(S); });
}

Certificate hang(const System &) {
  while (true)
    pause();
}

Certificate lie(const System &S) { return Model::constant(S, true); }

Certificate die(const System &S) {
  raise(SIGKILL);
  return lie(S);
}

const char *const TwoQueries = "(declare-fun p (Int) Bool) (assert (p 1))"
                               "(assert (not (p 1))) (assert (not (p 2)))";

Answer raceOne(ArrayRef<Strategy> Strategies, SolverOptions Options = {}) {
  Options.Strategies = [&](const System &, double) { return Strategies.vec(); };
  Answer Result = solve(parse(TwoQueries), Options);
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a worker is left";
  return Result;
}

TEST(Race, AWrongCertificateIsNoAnswer) {
  Answer Result = raceOne(scripted(lie));
  EXPECT_EQ(Result.Outcome, Verdict::Unknown);
  EXPECT_EQ(Result.Text,
            "scripted: the certificate did not pass: clause 1: the "
            "model violates it");
}

TEST(Race, ADeadWorkerGivesItsSignal) {
  EXPECT_EQ(raceOne(scripted(die)).Text, "scripted: the worker died: Killed");
}

TEST(Race, NonsenseFromAWorkerIsNoAnswer) {
  Strategy Babbler = scripted([](const System &S) {
    // The pipe to the parent is among these.
    for (int Descriptor = 3; Descriptor < 32; ++Descriptor)
      std::ignore = write(Descriptor, "sat\n0 3:sat", 11);
    return lie(S);
  });
  EXPECT_EQ(raceOne(Babbler).Text, "scripted: the worker wrote no answer");
}

TEST(Race, TheTimeLimitEndsAWorkerThatIgnoresIt) {
  EXPECT_EQ(raceOne(scripted(hang), {0.1}).Text, "time limit");
}

TEST(Race, TheMemoryLimitIsHard) {
  if (LLVM_ADDRESS_SANITIZER_BUILD)
    GTEST_SKIP() << "the sanitizer reserves more than any limit";
  Strategy Greedy = scripted([](const System &S) -> Certificate {
    return Model{Terms(S.Predicates.size() << 28)};
  });
  EXPECT_EQ(raceOne(Greedy, {NoTimeLimit, 1024}).Text,
            "scripted: out of memory");
}

TEST(Race, OneProcessorIsEnoughToGetPastBadWorkers) {
  Answer Result = raceOne({scripted(hang), scripted(lie), scripted(die),
                           llvm::cantFail(findStrategy("cdd"))});
  EXPECT_EQ(Result.Outcome, Verdict::Unsat);
}

TEST(Race, EachGoalGetsItsOwnAnswer) {
  std::map<ClauseId, Verdict> Verdicts;
  solveEach(
      parse(TwoQueries), {Goal{1}, Goal{2}}, {},
      [&](const Goal &G, const Answer &A) { Verdicts[G.Query] = A.Outcome; });
  EXPECT_EQ(Verdicts,
            (decltype(Verdicts){{1, Verdict::Unsat}, {2, Verdict::Sat}}));
}

/// The worker holds this pipe open for as long as it lives.
int Lifeline = -1;

TEST(Race, NoWorkerOutlivesAKilledParent) {
  std::array<int, 2> Ends{};
  ASSERT_EQ(pipe(Ends.data()), 0);
  Lifeline = Ends[1];
  pid_t Parent = fork();
  if (Parent == 0) {
    raceOne(scripted([](const System &S) {
      return write(Lifeline, "!", 1) == 1 ? hang(S) : lie(S);
    }));
    _exit(EXIT_FAILURE);
  }
  close(Ends[1]);
  char Byte = 0;
  ASSERT_EQ(read(Ends[0], &Byte, 1), 1);
  kill(Parent, SIGKILL);
  waitpid(Parent, nullptr, 0);
  EXPECT_EQ(read(Ends[0], &Byte, 1), 0);
  close(Ends[0]);
}

} // namespace

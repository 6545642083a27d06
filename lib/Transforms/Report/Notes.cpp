//===- Notes.cpp - A counterexample in the source's terms -----------------===//

#include "Report/Notes.h"
#include "Encode/Arithmetic.h"
#include "Prepare/Calls.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {
namespace {

std::string show(const mpz_class &Value, const Event::Label &As) {
  if (As.Ty->isPointerTy())
    return Value == 0 ? "NULL" : "a pointer";
  unsigned Width = As.Ty->getPrimitiveSizeInBits();
  APInt Bits = toBits(Value, Width);
  if (!As.Ty->isFloatingPointTy())
    return toString(Bits, 10, As.IsSigned && Width > 1);
  SmallString<32> Text;
  APFloat(As.Ty->getFltSemantics(), Bits).toString(Text);
  return Text.str().str();
}

/// What to call a value: its variable, or else where it comes from.
std::string nameOf(const Event &E, const Event::Label &Value) {
  if (!Value.Name.empty())
    return Value.Name;
  if (E.What != Event::Kind::Input)
    return "the value here";
  StringRef Name = E.Text;
  if (!Name.consume_front(marker::LibraryInput))
    return E.Text + "()";
  std::string Words = Name.rtrim("0123456789").str();
  std::replace(Words.begin(), Words.end(), '_', ' ');
  return Words;
}

Note inputNote(const Event &E, const Event::Label &As, const std::string &Value,
               const std::string &Suffix = "") {
  std::string Name = nameOf(E, As);
  std::string Origin = E.What == Event::Kind::Input  ? ""
                       : E.What == Event::Kind::Read ? " (memory not written "
                                                       "by the program)"
                                                     : " (" + E.Text + ")";
  return {locate(*E.At), "with " + Name + " = " + Value + Suffix + Origin, Name,
          Value};
}

class Narrator {
public:
  std::vector<Note> run(ArrayRef<TraceItem> Items) {
    tell(Items, 1);
    for (const auto &[Head, Loop] : Loops)
      if (Loop.Count > 0)
        Notes[Loop.Slot] = {
            locate(*Loop.At),
            "after " + Loop.Count.get_str() +
                (Loop.Count == 1 ? " iteration" : " iterations") +
                " of this loop" + Loop.Variables};
    erase_if(Notes, [](const Note &N) { return N.Message.empty(); });
    return std::move(Notes);
  }

private:
  /// The latest run of a loop.
  struct LoopRun {
    mpz_class Count;
    const Instruction *At = nullptr;
    std::string Variables;
    size_t Slot = 0;
  };

  /// The value in the first or in the last iteration.
  std::optional<mpz_class> valueOf(const Term &T, bool AtEnd) const {
    if (T.isNull() || Indices.empty())
      return groundValue(T);
    Terms First(Indices.size(), integer(0));
    return groundValue(simplify(substitute(T, Indices, AtEnd ? Last : First)));
  }

  /// Each item happens \p Times times.
  void tell(ArrayRef<TraceItem> Items, const mpz_class &Times) {
    for (const TraceItem &Item : Items) {
      if (!Item.What)
        repeat(Item, Times);
      else if (valueOf(Item.Guard, true) == 0)
        continue;
      else if (Item.What->LoopHead)
        arrive(Item);
      else if (Item.What->What != Event::Kind::Read)
        input(Item, Times);
    }
  }

  void repeat(const TraceItem &Item, const mpz_class &Times) {
    mpz_class Count = valueOf(Item.Count, true).value_or(0);
    if (Count == 0)
      return;
    Indices.push_back(Item.Index);
    Last.push_back(integer(Count - 1));
    Repetitions.push_back({Count, {}});
    tell(Item.Body, Times * Count);
    Repetitions.pop_back();
    Last.pop_back();
    Indices.pop_back();
  }

  void arrive(const TraceItem &Item) {
    const Event &E = *Item.What;
    LoopRun &Loop = Loops[E.LoopHead];
    if (E.What == Event::Kind::LoopEntry) {
      Loop.Count = 0;
      if (!Repetitions.empty())
        Repetitions.back().Entered.insert(E.LoopHead);
      return;
    }
    // Repetitions multiply the count, up to the one that enters the loop anew.
    mpz_class Times = 1;
    for (const Repetition &R : reverse(Repetitions)) {
      if (R.Entered.contains(E.LoopHead))
        break;
      Times *= R.Count;
    }
    Loop = {Loop.Count + Times, E.At, "", Notes.size()};
    Notes.emplace_back();
    for (auto [As, Value] : zip_equal(E.Labels, Item.Values))
      if (std::optional<mpz_class> Known = valueOf(Value, true))
        Loop.Variables += ", " + As.Name + " = " + show(*Known, As);
  }

  void input(const TraceItem &Item, const mpz_class &Times) {
    for (auto [As, Value] : zip_equal(Item.What->Labels, Item.Values)) {
      std::optional<mpz_class> First = valueOf(Value, false);
      if (!First && Item.What->What != Event::Kind::Input)
        continue;
      std::string Suffix = First ? "" : " (or any other value)";
      if (std::optional<mpz_class> Final = valueOf(Value, true);
          Final && Final != First)
        Suffix = " at first, and " + show(*Final, As) + " the last of " +
                 Times.get_str() + " times";
      else if (Times > 1)
        Suffix += ", " + Times.get_str() + " times";
      Notes.push_back(
          inputNote(*Item.What, As, show(First.value_or(0), As), Suffix));
    }
  }

  struct Repetition {
    mpz_class Count;
    std::set<const BasicBlock *> Entered;
  };
  std::vector<Repetition> Repetitions;
  Terms Indices, Last;
  std::map<const BasicBlock *, LoopRun> Loops;
  std::vector<Note> Notes;
};

} // namespace

std::vector<Note> describeViolation(const Encoding &Clauses, const Trace &Found,
                                    const Execution &Confirmed) {
  bool IsExact = Found.Approximations.empty();
  std::vector<Note> Notes =
      IsExact ? Narrator().run(Found.Items) : std::vector<Note>();

  std::map<const Instruction *, const Event *> Sources;
  for (const Event &E : Clauses.Events)
    if (!E.LoopHead && !E.Labels.empty())
      Sources[E.At] = &E;
  for (const Execution::Choice &C : Confirmed.Choices) {
    auto It = Sources.find(C.At);
    // Only the interpreter knows which reads found nothing written.
    if (It == Sources.end() ||
        (IsExact && It->second->What != Event::Kind::Read))
      continue;
    const Event::Label &As = It->second->Labels.front();
    Notes.push_back(
        inputNote(*It->second, As, show(toInteger(C.Value, false), As)));
  }
  return Notes;
}

} // namespace hornbeam

//===- Notes.cpp - A counterexample in the source's terms -----------------===//

#include "Report/Notes.h"
#include "Core/Hints.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {
namespace {

constexpr StringLiteral LibraryInput = "__hornbeam_input_";

std::string show(const mpz_class &Value, const Event::Label &As) {
  Type *Ty = As.Of->getType();
  if (Ty->isPointerTy())
    return Value == 0 ? "NULL" : "a pointer";
  unsigned Width = Ty->getPrimitiveSizeInBits();
  APInt Bits = toBits(Value, Width);
  if (!Ty->isFloatingPointTy())
    return toString(Bits, 10, As.IsSigned && Width > 1);
  SmallString<32> Text;
  APFloat(Ty->getFltSemantics(), Bits).toString(Text);
  return Text.str().str();
}

/// What to call a value: its variable, or else where it comes from.
std::string nameOf(const Event &E, const Event::Label &Value) {
  if (!Value.Name.empty())
    return Value.Name;
  if (E.What != Event::Kind::Input)
    return "the value here";
  StringRef Name = E.Text;
  if (!Name.consume_front(LibraryInput))
    return Name.contains(' ') ? "the result" : E.Text + "()";
  std::string Words = Name.rtrim("0123456789").str();
  std::replace(Words.begin(), Words.end(), '_', ' ');
  return Words;
}

Note inputNote(const Event &E, const Event::Label &As, const std::string &Value,
               const std::string &Suffix = "") {
  std::string Name = nameOf(E, As);
  bool IsForeign =
      !E.Text.starts_with(LibraryInput) && !E.Text.starts_with("__VERIFIER_");
  std::string Origin =
      E.What == Event::Kind::Read    ? " (memory not written by the program)"
      : E.What != Event::Kind::Input ? " (" + E.Text + ")"
      : IsForeign ? " (returned by '" + E.Text + "', which has no body)"
                  : "";
  // Scripts know an input of hornbeam.h by the function behind it.
  StringRef Spelt = As.Name.empty() ? core::spellingOf(*E.At).Name : "";
  bool IsTrue = Spelt == "hornbeam_bool()" && Value != "0";
  return {locate(*E.At),
          "with " + (Spelt.empty() ? Name : Spelt.str()) + " = " +
              (IsTrue ? "1" : Value) + Suffix + Origin,
          Name, Value};
}

class Narrator {
public:
  /// Only the interpreter knows which reads found nothing written.
  explicit Narrator(bool TellsReads) : TellsReads(TellsReads) {}
  std::vector<Note> run(ArrayRef<TraceItem> Items) {
    tell(Items, 1);
    for (const auto &[Head, Loop] : Loops)
      if (Loop.Count > 0 && isInSource(*Loop.At))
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
    /// How many steps of the path came before it.
    size_t PathBefore = 0;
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
      else if (Item.What->isLoop())
        arrive(Item);
      else if (Item.What->What == Event::Kind::Switch)
        Notes.push_back({locate(*Item.What->At), Item.What->Text});
      else if (Item.What->isPath())
        pass(Item);
      else if (TellsReads || Item.What->What != Event::Kind::Read)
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

  /// ", NAME = VALUE" for each value that is known.
  std::string listValues(const TraceItem &Item) const {
    std::string List;
    for (auto [As, Value] : zip(Item.What->Labels, Item.Values))
      if (std::optional<mpz_class> Known = valueOf(Value, true))
        List += ", " + As.Name + " = " + show(*Known, As);
    return List;
  }

  void pass(const TraceItem &Item) {
    std::string Arguments = listValues(Item);
    Path.push_back(Notes.size());
    Notes.push_back(
        {locate(*Item.What->At),
         Item.What->Text +
             (Arguments.empty() ? "" : " with" + Arguments.substr(1))});
  }

  void arrive(const TraceItem &Item) {
    const Event &E = *Item.What;
    LoopRun &Loop = Loops[E.Target];
    if (E.What == Event::Kind::LoopEntry) {
      Loop.Count = 0;
      Loop.PathBefore = Path.size();
      if (!Repetitions.empty())
        Repetitions.back().Entered.insert(E.Target);
      return;
    }
    // Repetitions multiply the count, up to the one that enters the loop anew.
    mpz_class Times = 1;
    for (const Repetition &R : reverse(Repetitions)) {
      if (R.Entered.contains(E.Target))
        break;
      Times *= R.Count;
    }
    // The calls from outside a library are a loop too, but each of them
    // matters.
    for (; E.At->getDebugLoc() && Path.size() > Loop.PathBefore;
         Path.pop_back())
      Notes[Path.back()].Message.clear();
    Loop = {Loop.Count + Times, E.At, listValues(Item), Notes.size(),
            Loop.PathBefore};
    Notes.emplace_back();
  }

  void input(const TraceItem &Item, const mpz_class &Times) {
    const Instruction &At = *Item.What->At;
    if (core::hasMark(At, core::Mark::Case)) {
      StringRef Case = core::variableOf(At).Name;
      if (!Case.empty() && valueOf(Item.Values.front(), false) == 1)
        Notes.push_back({locate(At), "with " + Case.str()});
      return;
    }

    for (auto [As, Value] : zip(Item.What->Labels, Item.Values)) {
      std::optional<mpz_class> First = valueOf(Value, false);
      if (!First && Item.What->What != Event::Kind::Input)
        continue;
      // Clang's own variables, such as that of a result, are seldom read unset.
      if (Item.What->What == Event::Kind::Arbitrary && As.Name.empty() &&
          !At.getDebugLoc() && First == 0)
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
    std::set<const Value *> Entered;
  };
  std::vector<Repetition> Repetitions;
  Terms Indices, Last;
  bool TellsReads;
  std::map<const Value *, LoopRun> Loops;
  /// The positions of the notes for calls and branches.
  std::vector<size_t> Path;
  std::vector<Note> Notes;
};

} // namespace

static std::vector<TraceItem> itemsOf(ArrayRef<Execution::Moment> Moments) {
  std::vector<TraceItem> Items;
  for (const Execution::Moment &M : Moments) {
    TraceItem New{M.What, boolean(true)};
    for (const APInt &Value : M.Values)
      New.Values.push_back(integer(toInteger(Value, false)));
    if (M.Count > 1)
      New = {
          nullptr,          {},   {}, freshVariable("k", context().int_sort()),
          integer(M.Count), {New}};
    Items.push_back(std::move(New));
  }
  return Items;
}

void noteExternals(std::vector<Note> &Notes, const Execution &Run) {
  if (!Run.Externals.empty() && (Run.EndsAt || !Notes.empty()))
    Notes.push_back({Notes.empty() ? locate(*Run.EndsAt) : Notes.back().Where,
                     "this path depends on code without a body: '" +
                         join(Run.Externals, "', '") + "'"});
}

void markAsides(MutableArrayRef<Note> Notes, PropertyId Failed,
                const Dependence &Graph) {
  if (Graph.IsConcurrent || Graph.IsPartial)
    return;
  Dependence::Slice Kept = Graph.emptySlice();
  DenseSet<const DILocation *> Places;
  for (const CallInst *Check : Graph.placesOf(Failed))
    for (unsigned Number : Graph.grow(Kept, *Check))
      if (const auto *I = dyn_cast_or_null<Instruction>(Graph[Number].Of);
          I && I->getDebugLoc())
        Places.insert(I->getDebugLoc().get());
  std::set<std::pair<std::string, unsigned>> Lines;
  // A call that was inlined has left no instruction on its line.
  std::set<std::string> Calls;
  for (const DILocation *Place : Places) {
    SourceLocation Where = locate(*Place);
    Lines.emplace(Where.File, Where.Line);
    Calls.insert(describeCallOf(Where.Function));
  }
  for (Note &N : Notes)
    N.IsAside = N.Where.Line > 0 && !Calls.contains(N.Message) &&
                !Lines.contains({N.Where.File, N.Where.Line});
}

std::vector<Note> describeViolation(ArrayRef<Execution::Moment> Story) {
  return Narrator(true).run(itemsOf(Story));
}

std::vector<Note> describeViolation(ArrayRef<TraceItem> Items,
                                    const Execution &Run) {
  std::vector<Note> Notes = Narrator(false).run(Items);
  std::vector<TraceItem> Reads = itemsOf(Run.Moments);
  erase_if(Reads, [](const TraceItem &Item) {
    return Item.What->What != Event::Kind::Read;
  });
  append_range(Notes, Narrator(true).run(Reads));
  return Notes;
}

} // namespace hornbeam

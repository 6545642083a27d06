//===- Emitter.cpp - Appending commands to a program ----------------------===//

#include "Encode/Emitter.h"

namespace hornbeam {

using Op = Command::Kind;

void Emitter::moveTo(unsigned NewProc, unsigned NewBlock) {
  Proc = NewProc;
  Current = NewBlock;
}

unsigned Emitter::newBlock() {
  Code.Procedures[Proc].Blocks.emplace_back();
  return Code.Procedures[Proc].Blocks.size() - 1;
}

void Emitter::branch(const Term &Guard, unsigned To) {
  if (!Guard.is_false())
    Code.Procedures[Proc].Blocks[Current].Edges.push_back({Guard, To});
}

void Emitter::when(const Term &Condition, function_ref<void()> Body) {
  if (Condition.is_false())
    return;
  unsigned Then = newBlock(), After = newBlock();
  branch(Condition, Then);
  branch(negation(Condition), After);
  moveTo(Then);
  Body();
  jump(After);
  moveTo(After);
}

void Emitter::add(Command C) {
  Code.Procedures[Proc].Blocks[Current].Commands.push_back(std::move(C));
}

void Emitter::assign(ArrayRef<Term> Targets, ArrayRef<Term> Values) {
  if (!Targets.empty())
    add({Op::Assign, Targets, Values});
}

void Emitter::havoc(ArrayRef<Term> Targets) { add({Op::Havoc, Targets, {}}); }

void Emitter::constrain(const Term &Condition) {
  if (!Condition.is_true())
    add({Op::Assume, {}, {Condition}});
}

void Emitter::call(unsigned Callee, ArrayRef<Term> Args,
                   ArrayRef<Term> Results) {
  add({Op::Call, Results, Args, Callee});
  unsigned After = newBlock(); // Long code can be cut only between blocks.
  jump(After);
  moveTo(After);
}

void Emitter::reach(GoalKey Key, const Term &Condition) {
  if (Key.IsReach ? !Mode.AsksReachability : Mode.Paths == Coverage::Permissive)
    return;
  auto [It, IsNew] = Result.Goals.try_emplace(Key, Code.Goals.size());
  const Property &P = Source.Properties[Key.Subject];
  if (IsNew)
    Code.Goals.push_back(kindName(P.Kind).str() + "." +
                         std::to_string(P.Where.Line) +
                         (Key.IsReach ? ".reached" : ".fails"));
  if (!Condition.is_false())
    add({Op::Goal, {}, {Condition}, It->second});
}

void Emitter::note(Event E, ArrayRef<Term> Values, const Term &Guard) {
  if (Guard.is_false())
    return;
  Result.Events.push_back(std::move(E));
  add({Op::Note,
       {},
       concat({Guard, Values}),
       static_cast<unsigned>(Result.Events.size() - 1)});
}

void Emitter::assume(const Term &Condition, const std::string &Cause) {
  if (Mode.Paths == Coverage::Permissive)
    note({Event::Kind::BrokenAssumption, At, Cause, {}}, {},
         negation(Condition));
  else
    constrain(Condition);
}

void Emitter::require(PropertyKind Kind, const Term &Condition) {
  if (Opts.Checks.contains(Kind))
    reach({Source.Properties.intern({locate(*At), Kind, ""}), false},
          negation(Condition));
  assume(Condition, "undefined behaviour (" + kindName(Kind).str() + ")");
}

void Emitter::requireUnknown(PropertyKind Kind, const std::string &Construct) {
  if (!Opts.Checks.contains(Kind))
    return;
  Term IsDefined = freshVariable("defined", context().bool_sort());
  havoc(IsDefined);
  approximate(Event::Kind::Unmodelled, Construct, negation(IsDefined));
  require(Kind, IsDefined);
}

void Emitter::approximate(Event::Kind Kind, const std::string &Construct,
                          const Term &Guard) {
  Result.SuitsBits |= Kind != Event::Kind::Unmodelled;
  if (Mode.Paths == Coverage::ModelledOnly)
    constrain(negation(Guard));
  else
    note({Kind, At, Construct, {}}, {}, Guard);
}

} // namespace hornbeam

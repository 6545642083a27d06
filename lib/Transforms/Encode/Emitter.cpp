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

void Emitter::split() {
  unsigned After = newBlock();
  jump(After);
  moveTo(After);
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

void Emitter::copy(const Term &Target, ArrayRef<Term> Values) {
  add({Op::Copy, {Target}, Values});
}

Term Emitter::global(const std::string &Name, const z3::sort &Sort) {
  return *Code.Globals.insert(freshVariable(Name, Sort)).first;
}

void Emitter::constrain(const Term &Condition) {
  if (!Condition.is_true())
    add({Op::Assume, {}, {Condition}});
}

void Emitter::remark(const Term &Condition) {
  if (!Condition.is_true())
    add({Op::Assume, {}, {Condition}, 0, /*IsIncidental=*/true});
}

void Emitter::call(unsigned Callee, ArrayRef<Term> Args,
                   ArrayRef<Term> Results) {
  add({Op::Call, Results, Args, Callee});
  split();
}

void Emitter::yield(StepEnd How) {
  add({Op::Yield, {}, {}, static_cast<unsigned>(How)});
  split();
}

std::optional<unsigned> Emitter::goal(GoalKey Key) {
  if (Key.IsReach ? !Mode.AsksReachability : Mode.Paths == Coverage::Permissive)
    return std::nullopt;
  auto [It, IsNew] = Result.Goals.try_emplace(Key, Code.Goals.size());
  const Property &P = Source.Properties[Key.Subject];
  if (IsNew)
    Code.Goals.push_back(kindName(P.Kind).str() + "." +
                         std::to_string(P.Where.Line) +
                         (Key.IsReach ? ".reached" : ".fails"));
  return It->second;
}

void Emitter::reach(GoalKey Key, const Term &Condition) {
  if (std::optional<unsigned> Id = goal(Key); Id && !Condition.is_false())
    add({Op::Goal, {}, {Condition}, *Id});
}

void Emitter::note(const Event &E, ArrayRef<Term> Values) {
  Result.Events.push_back(&E);
  add({Op::Note,
       {},
       concat({boolean(true), Values}),
       static_cast<unsigned>(Result.Events.size() - 1)});
}

void Emitter::note(Event::Kind Kind, const std::string &Text,
                   const Term &Guard) {
  if (Guard.is_false())
    return;
  Result.Events.push_back(
      &Result.OwnEvents.emplace_back(Event{Kind, At, Text}));
  add({Op::Note, {}, {Guard}, static_cast<unsigned>(Result.Events.size() - 1)});
}

void Emitter::assume(const Term &Condition, const std::string &Cause) {
  if (Mode.Paths == Coverage::Permissive)
    note(Event::Kind::BrokenAssumption, Cause, negation(Condition));
  else if (Cause == core::FalseAssumption)
    constrain(Condition);
  else
    remark(Condition);
}

void Emitter::approximate(Event::Kind Kind, const std::string &Construct,
                          const Term &Guard) {
  Result.SuitsBits |= Kind == Event::Kind::Product || Kind == Event::Kind::Bits;
  if (Mode.Paths == Coverage::ModelledOnly)
    constrain(negation(Guard));
  else
    note(Kind, Construct, Guard);
}

void Emitter::lose(Event::Kind Kind, const std::string &Construct,
                   const Term &Guard) {
  if (Mode.Paths == Coverage::Complete && !Guard.is_false()) {
    if (!Code.Lost) {
      for (PropertyId Id = 0; Id < Source.Properties.size(); ++Id) {
        goal({Id, false});
        if (Source.Properties.hasReach(Id))
          goal({Id, true});
      }
      Code.Lost = Code.Goals.size();
      Code.Goals.emplace_back("lost");
    }
    note(Kind, Construct, Guard);
    add({Op::Goal, {}, {Guard}, *Code.Lost});
  }
  constrain(negation(Guard));
}

} // namespace hornbeam

//===- Machine.cpp - The interpreter's loop -------------------------------===//

#include "Execute/Machine.h"
#include "Core/Threads.h"
#include "Execute/Operations.h"
#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Process.h"
#include "llvm/Support/Endian.h"
#include <bit>
#include <cmath>

using namespace llvm;
using namespace llvm::support::endian;

namespace hornbeam::execute {

using Code = Op::Code;
using Kind = Tag::Kind;

Machine::Machine(Image &Program, InputStreams &Inputs, Observer *Watcher)
    : Program(Program), Inputs(Inputs), Watcher(Watcher),
      Memory(Program.DL.getPointerSizeInBits()),
      AddressMask(maxUIntN(Memory.PointerBits)) {
  Routine &Start = Program.routine(*Program.P.Start);
  Frames.push_back({&Start, nullptr, 0, 0});
  Stack.resize(Start.RegisterCount + 1);
  Current = Start.Ops.data();
  if (Program.P.HasThreads)
    Threads.push_back({core::MainThread});
  if (!Program.addGlobals(Memory)) {
    Result.Result = Execution::End::GivesUp;
    Result.Reason = "it needs more memory than the target can address";
  }
}

void Machine::refresh() {
  Banks[0] = Registers = Stack.data() + Frames.back().FirstRegister;
  Banks[1] = Program.Constants.data();
  if (Runs.size() < Program.Counted) {
    Runs.resize(Program.Counted);
    Streams.resize(Program.Counted);
  }
}

void Machine::run(uint64_t Steps) {
  if (Result.Result != Execution::End::Continues)
    return;
  constexpr double SecondsPerRun = 2e-5, SecondsPerStep = 1e-8;
  uint64_t Before = Result.Steps;
  StepLimit = SaturatingAdd(Result.Steps, Steps);
  try {
    do {
      if (IsBetweenSteps)
        beginStep();
      refresh();
      interpret();
    } while (IsBetweenSteps && !Guide && Result.Steps < StepLimit);
    if (Contents::isExhausted())
      giveUp("it needs more memory than the interpreter has");
  } catch (const Stop &) {
    Frames.resize(1);
  }
  spend(SecondsPerRun + SecondsPerStep * double(Result.Steps - Before));
}

void Machine::runUntil(double Deadline, uint64_t Steps,
                       bool OnlyWhileOnlyPath) {
  constexpr uint64_t StepsPerLook = 20000;
  uint64_t Limit = SaturatingAdd(Result.Steps, Steps);
  do
    run(std::min(StepsPerLook, Limit - Result.Steps));
  while (Result.Result == Execution::End::Continues && Result.Steps < Limit &&
         (Result.IsOnlyPath || !OnlyWhileOnlyPath) &&
         clockSeconds() < Deadline);
}

Datum Machine::read(Operand V, unsigned Width) const {
  if (Width <= 64)
    return {APInt(Width, in(V).Bits), APInt(Width, in(V).Unsure), in(V).Origin};
  SmallVector<uint64_t, 2> Bits, Unsure;
  for (const Slot &Word : ArrayRef(&in(V), divideCeil(Width, 64))) {
    Bits.push_back(Word.Bits);
    Unsure.push_back(Word.Unsure);
  }
  return {APInt(Width, Bits), APInt(Width, Unsure), in(V).Origin};
}

Datum Machine::operand(const Op &O, unsigned Position) const {
  return read(std::array{O.A, O.B, O.C}[Position],
              Program.widthOf(*O.Source->getOperand(Position)));
}

void Machine::write(const Op &O, const Datum &Value) {
  for (unsigned Word = 0; Word < Value.Bits.getNumWords(); ++Word)
    Registers[O.Result + Word] = {Value.Bits.getRawData()[Word],
                                  Value.Unsure.getRawData()[Word],
                                  Value.isSure() ? Tag() : Value.Origin};
}

APInt Machine::valueOf(const Value &V) const { return datumOf(V).Bits; }

Datum Machine::datumOf(const Value &V) const {
  // A constant that it names is an operand in this function, so it has a slot.
  return read(Program.operand(V, *Frames.back().Code), Program.widthOf(V));
}

void Machine::computeSlowly(const Op &O) {
  const Instruction &I = *O.Source;
  SmallVector<Datum, 3> Operands;
  for (unsigned Position : seq(I.getNumOperands() - isa<CallInst>(I)))
    Operands.push_back(operand(O, Position));
  if (Watcher && isa<CmpInst>(I) && O.What == Code::Compute)
    Watcher->compare(*this, I, nullptr, Operands[0].Bits, Operands[1].Bits);
  write(O, assess(I, Operands, compute(I, Operands), Memory));
}

[[gnu::always_inline]] inline void Machine::arithmetic(const Op &O,
                                                       uint64_t Bits) {
  const Slot &A = in(O.A), &B = in(O.B);
  if ((A.Unsure | B.Unsure) == 0) [[likely]]
    out(O) = {Bits & O.Extra, 0, {}};
  else if (!Result.IsOnlyPath && A.Origin == Tag() && B.Origin == Tag())
    out(O) = {Bits & O.Extra, O.Extra, {}}; // No proof needs to know more.
  else
    computeSlowly(O);
}

[[gnu::always_inline]] inline void Machine::comparison(const Op &O,
                                                       bool Holds) {
  const Slot &A = in(O.A), &B = in(O.B);
  if (Watcher) [[unlikely]]
    Watcher->compare(*this, *O.Source, nullptr, APInt(O.Width, A.Bits),
                     APInt(O.Width, B.Bits));
  if (A.Origin.is(Kind::Address) &&
      O.Source->getOperand(0)->getType()->isPointerTy()) {
    // The usual cases: a test for null, and two places in one object.
    const Object &Target = Memory[A.Origin];
    if (!Target.isOutside() && A.Bits - Target.Base <= Target.Size &&
        O.What <= Code::Uge &&
        (B.Origin == A.Origin ? B.Bits - Target.Base <= Target.Size
                              : (B.Bits | B.Unsure) == 0)) {
      out(O) = {Holds, 0, {}};
      return;
    }
  }
  arithmetic(O, Holds);
}

template <typename Float>
static Float apply(uint64_t Opcode, Float X, Float Y) {
  return Opcode == Instruction::FAdd   ? X + Y
         : Opcode == Instruction::FSub ? X - Y
         : Opcode == Instruction::FMul ? X * Y
                                       : X / Y;
}

void Machine::floating(const Op &O) {
  const Slot &A = in(O.A), &B = in(O.B);
  auto Compute = [&]<typename Float, typename Word>(Float, Word) {
    auto X = std::bit_cast<Float>(static_cast<Word>(A.Bits));
    auto Y = std::bit_cast<Float>(static_cast<Word>(B.Bits));
    if (O.What == Code::FloatCompare) {
      // A predicate's four bits stand for equal, greater, less and unordered.
      unsigned Outcome = X == Y ? 0 : X > Y ? 1 : X < Y ? 2 : 3;
      out(O) = {O.Extra >> Outcome & 1, 0, {}};
      return true;
    }
    Float Z = apply(O.Extra, X, Y);
    out(O) = {std::bit_cast<Word>(Z), 0, {}};
    return !std::isnan(Z);
  };
  if (Watcher && O.What == Code::FloatCompare)
    Watcher->compare(*this, *O.Source, nullptr, APInt(O.Width, A.Bits),
                     APInt(O.Width, B.Bits));
  if ((A.Unsure | B.Unsure) != 0 ||
      !(O.Width == 64 ? Compute(0.0, uint64_t()) : Compute(0.0F, uint32_t())))
    computeSlowly(O);
}

[[gnu::always_inline]] inline void Machine::loadQuickly(const Op &O) {
  ++Runs[O.Extra];
  Span From = findQuickly(in(O.A), O.C);
  if (!From.Bits) [[unlikely]]
    return write(O, load(O));
  uint64_t Mask = maxUIntN(O.Width);
  Slot Value{read64le(From.Bits) & Mask, read64le(From.Unsure) & Mask, {}};
  if (Value.Unsure != 0) {
    // A whole pointer, or plain bits that are unsure.
    Value.Origin = From.Origins[O.C - 1].shifted(1 - static_cast<int>(O.C));
    bool IsPointer = O.Source->getType()->isPointerTy();
    bool IsSimple = IsPointer
                        ? Value.Origin.is(Kind::Address) &&
                              Value.Origin.position() == 0 &&
                              Value.Unsure == Memory[Value.Origin].UnsureBits
                        : Value.Origin == Tag();
    for (unsigned At = 0; At < O.C && IsSimple; ++At)
      IsSimple = From.Unsure[At] == 0 ||
                 From.Origins[At] == Value.Origin.shifted(static_cast<int>(At));
    if (!IsSimple)
      return write(O, load(O));
    // Its bytes arrive while the checks of the next access run.
    if (IsPointer)
      Memory[Value.Origin].Bytes.prefetch();
  }
  out(O) = Value;
}

[[gnu::always_inline]] inline void Machine::storeQuickly(const Op &O) {
  const Slot &Value = in(O.A);
  Span To = findQuickly(in(O.B), O.C);
  // The slow way notes that a store cuts an address in two.
  if (!To.Bits || (*To.Unsure != 0 && To.Origins->is(Kind::Address) &&
                   8 * O.C != Memory.PointerBits)) [[unlikely]]
    return store(in(O.B), read(O.A, O.Width));
  uint64_t Kept = ~maxUIntN(8 * O.C);
  write64le(To.Bits, (read64le(To.Bits) & Kept) | Value.Bits);
  write64le(To.Unsure, (read64le(To.Unsure) & Kept) | Value.Unsure);
  if (Value.Unsure == 0)
    return;
  Memory[in(O.B).Origin].HasNewPointers = true;
  for (unsigned At = 0; At < O.C; ++At)
    To.Origins[At] = Value.Origin.shifted(static_cast<int>(At));
}

[[gnu::always_inline]] inline const Op *Machine::follow(const Op &From,
                                                        uint64_t Number) {
  const Routine &Code = *Frames.back().Code;
  const Routine::Edge &Edge = Code.Edges[Number];
  for (auto [To, Value] : Edge.Moves)
    Registers[To] = in(Value);
  Result.Steps += Edge.Cost;
  if (Watcher) [[unlikely]]
    Watcher->transfer(*this, *From.Source, *Edge.To);
  return &Code.Ops[Edge.Target];
}

uint64_t Machine::chooseCase(const Op &O) {
  const auto &Switch = cast<SwitchInst>(*O.Source);
  Datum Selector = operand(O, 0);
  if (!Selector.isSure())
    dependOn(Selector.Origin);
  uint64_t Edge = O.Extra;
  for (auto Case : Switch.cases()) {
    const ConstantInt *Label = Case.getCaseValue();
    if (Watcher)
      Watcher->compare(*this, Switch, Label, Selector.Bits, Label->getValue());
    if (Label->getValue() == Selector.Bits)
      Edge += Case.getSuccessorIndex();
  }
  return Edge;
}

const Op *Machine::call(const Op &O) {
  // An endless recursion would take all memory.
  constexpr size_t MaxRegisters = 1 << 24;
  Routine::Call &Site = Frames.back().Code->Calls[O.Extra];
  const Slot &Pointer = in(O.A);
  const Value *Target =
      Pointer.Origin.is(Kind::Address) ? Memory[Pointer.Origin].Site : nullptr;
  if (!Target || Target != Site.Callee) {
    const auto *Callee = dyn_cast_or_null<Function>(Target);
    if (!Callee || !core::canCall(cast<CallInst>(*O.Source), *Callee))
      giveUp("it has a call that does not match its function");
    Site.Code = &Program.routine(*Callee);
    Site.Callee = Callee;
  }
  size_t First =
      Frames.back().FirstRegister + Frames.back().Code->RegisterCount;
  if (size_t Needed = First + Site.Code->RegisterCount + 1;
      Needed > Stack.size()) {
    if (Needed > MaxRegisters)
      giveUp("its recursion is too deep");
    Stack.resize(2 * Needed);
  }
  refresh();
  if (Watcher)
    Watcher->transfer(*this, *O.Source, *Site.Callee);
  for (size_t Word = 0; Word < Site.Code->ParameterCount; ++Word)
    Stack[First + Word] = in(Site.Arguments[Word]);
  Frames.push_back({Site.Code, &O, First, Locals.size()});
  Banks[0] = Registers = Stack.data() + First;
  Result.Steps += Site.Code->EntryCost;
  return Site.Code->Ops.data();
}

const Op *Machine::leave(const Op &O) {
  if (Watcher) [[unlikely]]
    Watcher->leave(*this, *O.Source);
  const Slot *Returned = &in(O.A);
  Frame Ended = Frames.back();
  for (; Locals.size() > Ended.FirstLocal; Locals.pop_back())
    end(Memory[Locals.back()]);
  Frames.pop_back();
  Banks[0] = Registers = Stack.data() + Frames.back().FirstRegister;
  std::copy_n(Returned, Ended.Caller->C, &out(*Ended.Caller));
  return Ended.Caller + 1;
}

/// Whether a signed operation fits, given its result on 64 bits.
static bool fits(bool Overflows, int64_t Exact, unsigned Width) {
  return !Overflows && Exact == SignExtend64(Exact, Width);
}

void Machine::interpret() {
  for (const Op *Next = Current;;) {
    const Op &O = *(Current = Next++);
    auto X = [&] { return in(O.A).Bits; };
    auto Y = [&] { return in(O.B).Bits; };
    auto SignedX = [&] { return SignExtend64(X(), O.Width); };
    auto SignedY = [&] { return SignExtend64(Y(), O.Width); };
    // A divisor of 0 or -1 gets here only beside a value that is in doubt.
    auto IsPlainDivisor = [&] { return SignedY() != 0 && SignedY() != -1; };
    auto Target = [&]() -> const Object * {
      Tag Origin = in(O.A).Origin;
      return Origin.is(Kind::Address) && !Memory[Origin].isOutside()
                 ? &Memory[Origin]
                 : nullptr;
    };
    auto Answer = [&](bool IsPlain, auto Flag) {
      if (IsPlain) [[likely]]
        out(O) = {Flag(), 0, {}};
      else
        out(O) = ask(O);
    };
    int64_t Exact = 0;
    switch (O.What) {
      // clang-format off
    case Code::Add:  arithmetic(O, X() + Y()); continue;
    case Code::Sub:  arithmetic(O, X() - Y()); continue;
    case Code::Mul:  arithmetic(O, X() * Y()); continue;
    case Code::UDiv: arithmetic(O, Y() ? X() / Y() : 0); continue;
    case Code::URem: arithmetic(O, Y() ? X() % Y() : 0); continue;
    case Code::SDiv: arithmetic(O, IsPlainDivisor() ? SignedX() / SignedY() : -X()); continue;
    case Code::SRem: arithmetic(O, IsPlainDivisor() ? SignedX() % SignedY() : 0); continue;
    case Code::Shl:  arithmetic(O, X() << (Y() & 63)); continue;
    case Code::LShr: arithmetic(O, X() >> (Y() & 63)); continue;
    case Code::AShr: arithmetic(O, SignedX() >> (Y() & 63)); continue;
    case Code::And:  arithmetic(O, X() & Y()); continue;
    case Code::Or:   arithmetic(O, X() | Y()); continue;
    case Code::Xor:  arithmetic(O, X() ^ Y()); continue;
    case Code::Mask: arithmetic(O, X()); continue;
    case Code::SExt: arithmetic(O, SignedX()); continue;
    case Code::Eq:   comparison(O, X() == Y()); continue;
    case Code::Ne:   comparison(O, X() != Y()); continue;
    case Code::Ult:  comparison(O, X() < Y()); continue;
    case Code::Ule:  comparison(O, X() <= Y()); continue;
    case Code::Ugt:  comparison(O, X() > Y()); continue;
    case Code::Uge:  comparison(O, X() >= Y()); continue;
    case Code::Slt:  comparison(O, SignedX() < SignedY()); continue;
    case Code::Sle:  comparison(O, SignedX() <= SignedY()); continue;
    case Code::Sgt:  comparison(O, SignedX() > SignedY()); continue;
    case Code::Sge:  comparison(O, SignedX() >= SignedY()); continue;
    case Code::Load:    loadQuickly(O); continue;
    case Code::Store:   storeQuickly(O); noteDrop(O); continue;
    case Code::Compute: computeSlowly(O); continue;
    case Code::Other:   runOther(O); noteDrop(O); continue;
    case Code::Return:  Next = leave(O); Current = Next - 1; noteDrop(*Current); continue;
    // clang-format on
    case Code::AddFits:
    case Code::SubFits:
    case Code::MulFits: {
      bool Overflows =
          O.What == Code::AddFits   ? AddOverflow(SignedX(), SignedY(), Exact)
          : O.What == Code::SubFits ? SubOverflow(SignedX(), SignedY(), Exact)
                                    : MulOverflow(SignedX(), SignedY(), Exact);
      arithmetic(O, fits(Overflows, Exact, O.Width));
      continue;
    }
    case Code::FloatBinary:
    case Code::FloatCompare:
      floating(O);
      continue;
    case Code::Select:
      if (in(O.A).Unsure != 0 && !O.Source->getType()->isPointerTy()) {
        computeSlowly(O);
        continue;
      }
      dependOn(in(O.A));
      out(O) = in(X() ? O.B : O.C);
      continue;
    case Code::Advance:
      dependOn(in(O.B));
      out(O) = {(X() + Y() * O.Extra) & AddressMask, in(O.A).Unsure,
                in(O.A).Origin};
      continue;
    case Code::IsNull:
      Answer(Target(), [] { return false; });
      continue;
    case Code::IsLive:
      Answer(Target() && !Target()->MayHaveEnded,
             [&] { return Target()->IsAlive; });
      continue;
    case Code::IsWritable:
      Answer(Target(), [&] { return !Target()->IsReadOnly; });
      continue;
    case Code::InBounds:
      if (const Object *In = Target())
        out(O) = {In->contains(X(), Y()), in(O.B).Unsure != 0,
                  in(O.B).Origin.is(Kind::Doubt) ? in(O.B).Origin : Tag()};
      else
        out(O) = ask(O);
      continue;
    case Code::SkipIfValid:
      if (const Object *In = Target(); In && In->IsAlive && !In->MayHaveEnded &&
                                       !(O.C && In->IsReadOnly) &&
                                       In->contains(X(), O.Extra))
        Next += O.B;
      continue;
    case Code::Require:
      if (X() == 0 || in(O.A).Unsure != 0) [[unlikely]]
        require(O);
      continue;
    case Code::EndStep:
      return endStep(O);
    case Code::Jump:
      Next = follow(O, O.Extra);
      break;
    case Code::Branch:
      dependOn(in(O.A));
      Next = follow(O, O.Extra + (X() == 0));
      break;
    case Code::Switch:
      Next = follow(O, chooseCase(O));
      break;
    case Code::Call:
      Next = call(O);
      break;
    }
    if (Result.Steps >= StepLimit) {
      Current = Next;
      return;
    }
  }
}

} // namespace hornbeam::execute

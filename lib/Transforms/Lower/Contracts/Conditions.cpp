//===- Conditions.cpp - The code of a condition, in Core ------------------===//
//
// Whatever would be undefined in a condition makes it fail. To assume that it
// is absent would rule out executions that the real program has.
//
//===----------------------------------------------------------------------===//

#include "Lower/Translation.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;
using Mode = ClauseUse::Mode;

void FunctionTranslation::requireInClause(Value *Holds) {
  switch (InClause->As) {
  case Mode::Checked:
    B.primitive(Primitive::Check, {B.getInt32(InClause->Id), Holds});
    return;
  case Mode::Recalled:
    B.primitive(Primitive::Constrain, Holds);
    return;
  case Mode::Assumed:
    B.primitive(Primitive::Assume, Holds, core::FalseAssumption);
  }
}

/// A pointer from outside says nothing of an object, and so gets one.
Value *FunctionTranslation::giveObject(Value *Pointer, Value *Holder) {
  Shared.P.Assumptions.insert("a pointer from outside that hornbeam_valid is "
                              "assumed of has an object of its own");
  auto Allocate = [&]() -> Parts {
    Value *Size = B.choose(Primitive::Input, B.getWordTy(),
                           "__hornbeam_input_the_size_of_the_object");
    B.primitive(Primitive::Constrain, B.CreateIsNotNeg(Size));
    Value *Object = B.primitive(Primitive::Allocate, {Size, B.getWord(1)});
    B.primitive(Primitive::Supply, Object);
    B.primitive(Primitive::Expose, Object);
    B.CreateStore(Object, Holder);
    return {Object};
  };
  return B
      .either(B.primitive(Primitive::IsOutside, Pointer), Allocate,
              [&] { return Parts{Pointer}; })
      .front();
}

Value *FunctionTranslation::isValid(const CallBase &Call) {
  Value *Pointer = scalar(Call.getArgOperand(0)),
        *Bytes = scalar(Call.getArgOperand(1)),
        *Holder = scalar(Call.getArgOperand(2));
  if (InClause->As == Mode::Assumed && !isa<ConstantPointerNull>(Holder))
    Pointer = giveObject(Pointer, Holder);
  Value *IsEmpty = B.CreateIsNull(Bytes);
  auto Ask = [&]() -> Parts {
    Value *IsLive = B.primitive(Primitive::IsLive, Pointer);
    return B.either(
        IsLive,
        [&] {
          return Parts{B.primitive(Primitive::InBounds, {Pointer, Bytes})};
        },
        [&] { return Parts{B.getFalse()}; });
  };
  return B
      .either(
          B.CreateOr(IsEmpty, B.primitive(Primitive::IsNull, Pointer)),
          [&] { return Parts{IsEmpty}; }, Ask)
      .front();
}

std::optional<Parts> FunctionTranslation::callInContract(const CallBase &Call,
                                                         StringRef Name) {
  auto Fixed = [&](unsigned Position) {
    return cast<ConstantInt>(Call.getArgOperand(Position))->getZExtValue();
  };
  // A condition is about one moment, so no other thread runs meanwhile.
  auto Cross = [&](SectionEdge Edge) {
    if (Shared.P.HasThreads)
      B.primitive(Primitive::Section, B.getInt32(static_cast<unsigned>(Edge)));
  };
  if (Name == BeginClauseName) {
    InClause = {static_cast<Mode>(Fixed(0)), PropertyId(Fixed(1))};
    Cross(SectionEdge::Enter);
    StringRef Own = From.getName();
    if (InClause->As == Mode::Assumed)
      Shared.P.Assumptions.insert(
          Own.consume_back(".contract")
              ? "'" + Own.str() + "' keeps its contract, which is not proved"
              : "callers from outside meet each hornbeam_requires");
    if (InClause->As == Mode::Checked)
      return Parts{B.getInt32(0)};
    return Parts{B.unmodelled(B.getInt32Ty(), "the start of a contract")};
  }
  if (Name == EndClauseName) {
    requireInClause(scalar(Call.getArgOperand(0)));
    InClause.reset();
    Cross(SectionEdge::Leave);
    return Parts();
  }
  if (Name == ValidName)
    return Parts{B.CreateZExt(isValid(Call), Call.getType())};
  if (!Name.consume_front("__hornbeam_") ||
      !is_contained({"result", "begin_old", "valid", "each"}, Name))
    return std::nullopt;
  Shared.P.Mistake = locate(Call).str() + ": hornbeam_" +
                     (Name == "each"        ? "forall"
                      : Name == "begin_old" ? "old"
                                            : Name.str()) +
                     " has a meaning only in a contract";
  return unmodelled(Call.getType(), Name);
}

} // namespace hornbeam::lowering

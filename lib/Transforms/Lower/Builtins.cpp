//===- Builtins.cpp - Functions that are primitives -----------------------===//
//
// The functions that Library/Primitives.h declares, and those of the verifier's
// interface. All other library functions are written in C over these.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Lower/Translation.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

/// What malloc guarantees on every target.
static uint64_t heapAlignment(const DataLayout &DL) {
  return 2 * DL.getPointerSize();
}

static int64_t largestBlock(Translation &Shared) {
  unsigned Width = Shared.DL.getPointerSizeInBits();
  if (!Shared.Opts.IsCbmcHarness)
    return maxIntN(Width);
  // CBMC keeps the number of the object in a pointer, and then a signed offset.
  constexpr unsigned ObjectBits = 8;
  unsigned Exponent = Width - ObjectBits - 1;
  Shared.P.Assumptions.insert("as in CBMC, no block is larger than 2^" +
                              utostr(Exponent) + " bytes");
  return int64_t(1) << Exponent;
}

/// With \p Old, it is realloc.
Value *FunctionTranslation::allocate(Value *Size, uint64_t Alignment,
                                     Value *Old) {
  Constant *Null = ConstantPointerNull::get(B.getPtrTy());
  if (Old)
    require(PropertyKind::Lifetime, B.primitive(Primitive::CanFree, Old));
  auto Succeed = [&]() -> Parts {
    Value *New = B.primitive(Primitive::Allocate, {Size, B.getWord(Alignment)});
    if (isChecked(PropertyKind::Leak))
      B.primitive(Primitive::Watch,
                  {B.getInt32(propertyHere(PropertyKind::Leak)), New});
    if (!Old)
      return {New};
    Value *HadBlock = B.CreateIsNotNull(Old);
    B.when(HadBlock, [&] {
      Value *Before = B.primitive(Primitive::Size, Old);
      B.primitive(
          Primitive::Copy,
          {New, Old,
           B.CreateSelect(B.CreateICmpULT(Before, Size), Before, Size)});
      B.primitive(Primitive::End, Old);
    });
    // glibc's realloc to a size of zero frees, and returns null.
    Value *OnlyFrees = B.CreateAnd(HadBlock, B.CreateIsNull(Size));
    if (isChecked(PropertyKind::Leak))
      B.when(OnlyFrees, [&] { B.primitive(Primitive::End, New); });
    return {B.CreateSelect(OnlyFrees, Null, New)};
  };
  Value *IsPossible = B.CreateICmpULE(Size, B.getWord(largestBlock(Shared)));
  if (!Opts.MallocMayFail) {
    Shared.P.Assumptions.insert("allocation succeeds (see --malloc-may-fail)");
    B.primitive(Primitive::Assume, IsPossible,
                "an allocation that cannot succeed");
    return Succeed().front();
  }
  Value *Fails = B.choose(Primitive::Input, B.getInt1Ty(),
                          "__hornbeam_input_allocation_fails");
  auto Fail = [&]() -> Parts {
    clobberErrno();
    return {Null};
  };
  return B.either(B.CreateAnd(B.CreateNot(Fails), IsPossible), Succeed, Fail)
      .front();
}

std::optional<Parts> FunctionTranslation::callBuiltin(const CallBase &Call,
                                                      StringRef Name) {
  auto Arg = [&](unsigned Position, Type *Ty) {
    Parts Passed = Position < Call.arg_size()
                       ? value(Call.getArgOperand(Position))
                       : Parts();
    return adapt(Passed.size() == 1 ? Passed.front() : nullptr, Ty);
  };
  auto Pointer = [&](unsigned Position) { return Arg(Position, B.getPtrTy()); };
  // An old declaration may give a size as `int`, in a zeroed register.
  auto Size = [&](unsigned Position) {
    Type *Ty = Position < Call.arg_size() ? Call.getOperand(Position)->getType()
                                          : B.getWordTy();
    return B.CreateZExtOrTrunc(
        Arg(Position, Ty->isIntegerTy() ? Ty : B.getWordTy()), B.getWordTy());
  };
  auto Fixed = [&](unsigned Position) {
    return cast<ConstantInt>(Call.getArgOperand(Position))->getZExtValue();
  };
  auto IsTrue = [&] {
    Type *Ty = Call.arg_empty() ? nullptr : Call.getOperand(0)->getType();
    return B.CreateIsNotNull(
        Arg(0, Ty && Ty->isIntOrPtrTy() ? Ty : B.getInt32Ty()));
  };
  // A model's primitives are the model's alone.
  bool IsPrimitive =
      Shared.isInLibrary(From) && Name.consume_front("__hornbeam_");

  Value *Result = nullptr;
  if (Name == "malloc") {
    Result = allocate(Size(0), heapAlignment(DL), nullptr);
  } else if (Name == "realloc") {
    Result = allocate(Size(1), heapAlignment(DL), Pointer(0));
  } else if (Name == "free" || (IsPrimitive && Name == "release_own")) {
    Value *Block = Pointer(0);
    require(PropertyKind::Lifetime, B.primitive(Primitive::CanFree, Block));
    B.primitive(Primitive::End, Block);
  } else if (is_contained({"abort", "_exit", "_Exit"}, Name) ||
             (Name == "quick_exit" && !Shared.uses("at_quick_exit"))) {
    // That is how the model of exit ends.
    if (Name == "_Exit" && Shared.isInLibrary(From) &&
        From.getName() != "quick_exit")
      audit(/*IsLast=*/true);
    B.halt();
  } else if (Name == "exit" || Name == ExitName) {
    exit();
  } else if (Name == RequireName) {
    auto Kind = static_cast<PropertyKind>(Fixed(0));
    if (!isDisabled(Kind))
      require(Kind, scalar(Call.getArgOperand(1)));
  } else if (Name == RequireWrittenName) {
    requireWritten(value(Call.getArgOperand(0)));
  } else if (Name == "__VERIFIER_assume") {
    Shared.P.Assumptions.insert(UserAssumption.str());
    B.primitive(Primitive::Assume, IsTrue(), core::FalseAssumption);
    // NOLINTNEXTLINE(bugprone-branch-clone): it guards the cases after it.
  } else if (!IsPrimitive) {
    return std::nullopt;
  } else if (Name == "assume") {
    B.primitive(Primitive::Constrain, IsTrue());
  } else if (Name == "typically") {
    Result = B.primitive(Primitive::Typically, Arg(0, B.getInt32Ty()),
                         "the outcome of input or output");
  } else if (Name == "with_sign") {
    Result = B.primitive(Primitive::WithSign, Arg(0, B.getInt32Ty()),
                         "the magnitude of a comparison's result");
  } else if (Name == "allocate") {
    Result = allocate(Size(0), Fixed(1), nullptr);
  } else if (Name == "allocate_own") {
    B.primitive(Primitive::Constrain, B.CreateIsNotNeg(Size(0)));
    Result = B.primitive(Primitive::Allocate, {Size(0), B.getWord(Fixed(1))});
    if (Shared.P.HasThreads)
      core::setTrait(*Result, core::Trait::Library);
  } else if (Name == "is_concrete") {
    Result = B.primitive(Primitive::IsConcrete, {},
                         "a computation of the C library");
  } else if (Name == "comparisons_are_pure") {
    Result = B.getInt1(Shared.ComparesPurely);
  } else if (Name == "checks_readonly") {
    Result = B.getInt1(isChecked(PropertyKind::ReadOnly));
  } else if (Name == "may_interrupt") {
    core::setMark(*B.primitive(Primitive::Escape, Pointer(0)),
                  core::Mark::Optional);
  } else if (Name == "is_outside") {
    Result = B.primitive(Primitive::IsOutside, Pointer(0));
  } else if (StringRef Names;
             Name == "uses" &&
             getConstantStringInfo(Call.getArgOperand(0), Names)) {
    Result = B.getInt1(any_of(
        split(Names, ' '), [&](StringRef Each) { return Shared.uses(Each); }));
  } else if (Name.consume_front("math_")) {
    if (Shared.SetsRounding)
      return unmodelled(Call.getType(),
                        "a rounding mode that the program sets");
    Shared.P.Assumptions.insert(
        "the functions of math.h round as they do where Hornbeam runs");
    Result =
        B.primitive(Primitive::Math,
                    {Arg(0, B.getDoubleTy()), Arg(1, B.getDoubleTy())}, Name);
  } else if (Name == "require_writable") {
    B.when(B.CreateIsNotNull(Size(1)), [&] {
      requireAccess(Pointer(0), Size(1), /*Writes=*/true);
      touch(Pointer(0), Size(1), /*Writes=*/true);
    });
  } else if (Name == "require_apart") {
    requireApart(Pointer(0), Size(1), Pointer(2), Size(3),
                 /*MayCoincide=*/false);
  } else if (Name == "require_readable" || Name == "require_initialised") {
    B.when(B.CreateIsNotNull(Size(1)), [&] {
      requireAccess(Pointer(0), Size(1), /*Writes=*/false);
      touch(Pointer(0), Size(1), /*Writes=*/false);
      if (Name == "require_initialised" && isChecked(PropertyKind::Uninit))
        callModel("__hornbeam_use_bytes", {Pointer(0), Size(1)});
      B.primitive(Primitive::ExposeContents, Pointer(0));
    });
  } else if (Name == "scramble") {
    requireAccess(Pointer(0), Size(1), /*Writes=*/true);
    B.primitive(Primitive::ExposeContents, Pointer(0));
    B.primitive(Primitive::Scramble, Pointer(0),
                "text that the C library wrote");
  } else if (Name == "disturb") {
    B.primitive(Primitive::Scramble, Pointer(0), "a change from outside");
  } else if (Name == "unknown") {
    return unknown(Call, "an unusual use of the C library", true);
  } else if (Name == "use_kept_memory") {
    useKeptMemory();
  } else if (Name == "finish") {
    if (Shared.Input.Finish)
      callWith(*Shared.Input.Finish, {});
  } else if (Name.consume_front("unmodelled_")) {
    return unmodelled(Call.getType(),
                      "the C library's " + join(split(Name, '_'), " "));
  } else if (Name.starts_with("input_")) {
    return callForeign(Call, calleeOf(Call)->getName());
  } else {
    return std::nullopt;
  }
  Parts Adapted;
  for (Leaf L : leavesOf(Call.getType(), DL))
    Adapted.push_back(adapt(std::exchange(Result, nullptr), L.Ty));
  return Adapted;
}

} // namespace hornbeam::lowering

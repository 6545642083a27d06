//===- Primitives.cpp - The names and types of the primitives -------------===//

#include "Core/Core.h"
#include "Core/Hints.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/IR/Constants.h"

using namespace llvm;

namespace hornbeam::core {
namespace {

enum class Shape : uint8_t {
  Void,
  Flag,
  Byte,
  Int,
  Word,
  Double,
  Pointer,
  Any,
  BitsOfAny
};
using enum Shape;

struct Signature {
  StringRef Name;
  Shape Result;
  SmallVector<Shape, 3> Params;
};

/// In the order of the enumeration.
ArrayRef<Signature> signatures() {
  static const Signature All[] = {
      {"check", Void, {Int, Flag}},
      {"assume", Void, {Flag}},
      {"constrain", Void, {Flag}},
      {"reach", Void, {Int}},
      {"input", Any, {}},
      {"volatile", Any, {}},
      {"arbitrary", Any, {}},
      {"unmodelled", Any, {}},
      {"typically", Any, {Any}},
      {"math", Double, {Double, Double}},
      {"is_concrete", Flag, {}},
      {"recall", Any, {Any, Any}},
      {"with_sign", Int, {Int}},
      {"sadd_fits", Flag, {Any, Any}},
      {"ssub_fits", Flag, {Any, Any}},
      {"smul_fits", Flag, {Any, Any}},
      {"uadd_fits", Flag, {Any, Any}},
      {"usub_fits", Flag, {Any, Any}},
      {"umul_fits", Flag, {Any, Any}},
      {"is_null", Flag, {Pointer}},
      {"is_outside", Flag, {Pointer}},
      {"is_volatile", Flag, {Pointer}},
      {"is_code", Flag, {Pointer}},
      {"is_live", Flag, {Pointer}},
      {"in_bounds", Flag, {Pointer, Word}},
      {"is_writable", Flag, {Pointer}},
      {"can_free", Flag, {Pointer}},
      {"size", Word, {Pointer}},
      {"offset", Word, {Pointer}},
      {"unwritten", BitsOfAny, {Any, Pointer}},
      {"is_same_object", Flag, {Pointer, Pointer}},
      {"distance", Word, {Pointer, Pointer}},
      {"allocate", Pointer, {Word, Word}},
      {"end", Void, {Pointer}},
      {"copy", Void, {Pointer, Pointer, Word}},
      {"fill", Void, {Pointer, Byte, Word}},
      {"mark_unwritten", Void, {Any, Pointer}},
      {"watch", Void, {Int, Pointer}},
      {"audit", Void, {Flag}},
      {"uninitialise", Void, {Pointer}},
      {"scramble", Void, {Pointer}},
      {"supply", Void, {Pointer}},
      {"overwrite", Void, {Pointer, Int}},
      {"expose", Void, {Pointer}},
      {"expose_contents", Void, {Pointer}},
      {"escape", Void, {Pointer}},
      {"foreign", Void, {}},
      {"unknown", Void, {Flag}},
      {"spawn", Int, {Pointer, Pointer, Int, Pointer}},
      {"self", Int, {}},
      {"has_ended", Flag, {Int}},
      {"retire", Void, {Flag}},
      {"yield", Void, {Flag}},
      {"presume", Void, {Flag}},
      {"begin_step", Void, {Pointer, Int}},
      {"end_step", Void, {}},
      {"wait", Void, {}},
      {"section", Void, {Int}},
      {"touch", Void, {Pointer, Word, Flag}},
      {"each", Any, {Any, Any, Int}},
      {"all", Flag, {Any, Flag}}};
  static_assert(std::size(All) == static_cast<size_t>(Primitive::All) + 1);
  return All;
}

Type *typeOf(Shape S, const Module &M, Type *Chosen) {
  LLVMContext &Context = M.getContext();
  switch (S) {
  case Void:
    return Type::getVoidTy(Context);
  case Flag:
    return Type::getInt1Ty(Context);
  case Byte:
    return Type::getInt8Ty(Context);
  case Int:
    return Type::getInt32Ty(Context);
  case Word:
    return M.getDataLayout().getIntPtrType(Context);
  case Double:
    return Type::getDoubleTy(Context);
  case Pointer:
    return PointerType::getUnqual(Context);
  case BitsOfAny:
    return Type::getIntNTy(Context,
                           M.getDataLayout().getTypeStoreSizeInBits(Chosen));
  case Any:
    break;
  }
  return Chosen;
}

constexpr StringLiteral Prefix = "core.";
constexpr Instruction::BinaryOps RingOps[] = {
    Instruction::Add, Instruction::Sub, Instruction::Mul};

} // namespace

std::optional<Primitive> primitiveOf(const Value &V) {
  static const StringMap<Primitive> ByName = [] {
    StringMap<Primitive> Table;
    for (auto [Position, S] : enumerate(signatures()))
      Table[S.Name] = static_cast<Primitive>(Position);
    return Table;
  }();
  const auto *Call = dyn_cast<CallInst>(&V);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  StringRef Name = Callee && Callee->empty() ? Callee->getName() : "";
  if (!Name.consume_front(Prefix))
    return std::nullopt;
  auto It = ByName.find(Name.split('.').first);
  return It == ByName.end() ? std::nullopt : std::optional(It->second);
}

FunctionType *signatureOf(Primitive P, const Module &M, Type *Ty) {
  const Signature &S = signatures()[static_cast<size_t>(P)];
  SmallVector<Type *, 3> Params;
  for (Shape Param : S.Params)
    Params.push_back(typeOf(Param, M, Ty));
  return FunctionType::get(typeOf(S.Result, M, Ty), Params, false);
}

Function *declare(Primitive P, Module &M, Type *Ty) {
  const Signature &S = signatures()[static_cast<size_t>(P)];
  SmallString<32> Name{Prefix, S.Name};
  if (S.Result == Any || is_contained(S.Params, Any))
    raw_svector_ostream(Name) << '.' << *Ty;
  if (Function *Known = M.getFunction(Name))
    return Known;
  return Function::Create(signatureOf(P, M, Ty), Function::ExternalLinkage,
                          Name, M);
}

bool isPure(Primitive P) {
  return P >= Primitive::Volatile && P <= Primitive::Distance;
}

std::optional<FitTest> fitTestOf(Primitive P) {
  if (P < Primitive::SignedAddFits || P > Primitive::UnsignedMulFits)
    return std::nullopt;
  size_t Position =
      static_cast<size_t>(P) - static_cast<size_t>(Primitive::SignedAddFits);
  return FitTest{RingOps[Position % std::size(RingOps)],
                 P < Primitive::UnsignedAddFits};
}

Primitive primitiveFor(FitTest Test) {
  Primitive First =
      Test.IsSigned ? Primitive::SignedAddFits : Primitive::UnsignedAddFits;
  return static_cast<Primitive>(static_cast<size_t>(First) +
                                (find(RingOps, Test.Op) - RingOps));
}

PropertyId propertyOf(const CallInst &Call) {
  return cast<ConstantInt>(Call.getArgOperand(0))->getZExtValue();
}

bool isAboutUndefined(const CallInst &Requirement) {
  return is(Requirement, Primitive::Assume) &&
         textOf(Requirement) != FalseAssumption;
}

bool canCall(const CallInst &Call, const Function &Callee) {
  return Call.arg_size() >= Callee.arg_size() &&
         (Call.getType() == Callee.getReturnType() || Call.use_empty()) &&
         all_of(Callee.args(), [&](const Argument &Param) {
           return Call.getArgOperand(Param.getArgNo())->getType() ==
                  Param.getType();
         });
}

Displacement::Displacement(const GetElementPtrInst &Gep)
    : Index(Gep.getOperand(1)),
      Scale(Gep.getModule()->getDataLayout().getTypeAllocSize(
          Gep.getSourceElementType())) {}

std::optional<int64_t> Displacement::constant() const {
  const auto *Count = dyn_cast<ConstantInt>(Index);
  if (!Count)
    return std::nullopt;
  return (Count->getValue() * Scale).getSExtValue();
}

bool hasMarks(const Program &P) {
  return any_of(*P.IR, [](const Function &F) {
    return !F.use_empty() && is(*F.user_back(), Primitive::Unwritten);
  });
}

} // namespace hornbeam::core

//===- Hints.cpp - What Core remembers of the source ----------------------===//

#include "Core/Hints.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace hornbeam::core {

constexpr StringLiteral MarkNames[] = {
    "core.hidden",     "core.repeats",  "core.case",  "core.optional",
    "core.overwrites", "core.may_race", "core.writes"};
constexpr StringLiteral TextKind = "core.text", VariableKind = "core.variable",
                        MemberKind = "core.member", TypeKind = "core.type",
                        SpellingKind = "core.spelling";

bool isCoreMetadata(StringRef Kind) { return Kind.starts_with("core."); }

static MDNode *strings(LLVMContext &Context, ArrayRef<StringRef> Texts) {
  SmallVector<Metadata *, 2> Parts;
  for (StringRef Text : Texts)
    Parts.push_back(MDString::get(Context, Text));
  return MDNode::get(Context, Parts);
}

static StringRef stringAt(const MDNode *Node, unsigned Position) {
  return Node ? cast<MDString>(Node->getOperand(Position))->getString() : "";
}

void setMark(Instruction &I, Mark M) {
  I.setMetadata(MarkNames[static_cast<size_t>(M)], strings(I.getContext(), {}));
}

bool hasMark(const Instruction &I, Mark M) {
  return I.hasMetadata(MarkNames[static_cast<size_t>(M)]);
}

void setText(Instruction &I, StringRef Text) {
  I.setMetadata(TextKind, strings(I.getContext(), Text));
}

StringRef textOf(const Instruction &I) {
  return stringAt(I.getMetadata(TextKind), 0);
}

/// An argument has no metadata, so its function keeps it.
static std::string kindFor(const Argument &Param) {
  return (VariableKind + "." + Twine(Param.getArgNo())).str();
}

static MDNode *toNode(LLVMContext &Context, Variable Source) {
  StringRef Sign = !Source.IsSigned   ? ""
                   : *Source.IsSigned ? "signed"
                                      : "unsigned";
  return strings(Context, {Source.Name, Sign});
}

static Variable toVariable(const MDNode *Node) {
  StringRef Sign = stringAt(Node, 1);
  return {stringAt(Node, 0),
          Sign.empty() ? std::nullopt : std::optional(Sign == "signed")};
}

void setVariable(Value &V, Variable Source) {
  MDNode *Node = toNode(V.getContext(), Source);
  if (auto *I = dyn_cast<Instruction>(&V))
    I->setMetadata(VariableKind, Node);
  else if (auto *Param = dyn_cast<Argument>(&V))
    Param->getParent()->setMetadata(kindFor(*Param), Node);
}

Variable variableOf(const Value &V) {
  const MDNode *Node = nullptr;
  if (const auto *I = dyn_cast<Instruction>(&V))
    Node = I->getMetadata(VariableKind);
  else if (const auto *Param = dyn_cast<Argument>(&V))
    Node = Param->getParent()->getMetadata(kindFor(*Param));
  return toVariable(Node);
}

void setSpelling(Instruction &I, Variable Source) {
  if (!Source.Name.empty())
    I.setMetadata(SpellingKind, toNode(I.getContext(), Source));
}

Variable spellingOf(const Value &V) {
  const auto *I = dyn_cast<Instruction>(&V);
  return toVariable(I ? I->getMetadata(SpellingKind) : nullptr);
}

static MDNode *wrap(Constant *C) {
  return MDNode::get(C->getContext(), ConstantAsMetadata::get(C));
}

void setMemberSize(Instruction &Gep, uint64_t Bytes) {
  Gep.setMetadata(MemberKind, wrap(ConstantInt::get(
                                  Type::getInt64Ty(Gep.getContext()), Bytes)));
}

std::optional<uint64_t> memberSizeOf(const Instruction &Gep) {
  const MDNode *Node = Gep.getMetadata(MemberKind);
  if (!Node)
    return std::nullopt;
  return mdconst::extract<ConstantInt>(Node->getOperand(0))->getZExtValue();
}

void setDeclaredType(GlobalObject &Global, Type *Ty) {
  Global.setMetadata(TypeKind, wrap(Constant::getNullValue(Ty)));
}

Type *declaredTypeOf(const Value &Site) {
  if (const auto *Local = dyn_cast<AllocaInst>(&Site))
    return Local->isArrayAllocation() ? nullptr : Local->getAllocatedType();
  const auto *Global = dyn_cast<GlobalVariable>(&Site);
  const MDNode *Node = Global ? Global->getMetadata(TypeKind) : nullptr;
  return Node ? mdconst::extract<Constant>(Node->getOperand(0))->getType()
              : nullptr;
}

} // namespace hornbeam::core

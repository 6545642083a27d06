//===- Qualifiers.cpp - `const` and `volatile` in declarations ------------===//

#include "Lower/Qualifiers.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace hornbeam::lowering {

/// Whether \p Ty has the qualifier, or its elements do; or any of its members,
/// if \p InMembers.
static bool hasQualifier(const DIType *Ty, dwarf::Tag Qualifier,
                         bool InMembers) {
  if (!Ty || Ty->getTag() == dwarf::DW_TAG_pointer_type)
    return false;
  if (Ty->getTag() == Qualifier)
    return true;
  if (const auto *Derived = dyn_cast<DIDerivedType>(Ty))
    return hasQualifier(Derived->getBaseType(), Qualifier, InMembers);
  const auto *Composite = dyn_cast<DICompositeType>(Ty);
  if (!Composite)
    return false;
  return hasQualifier(Composite->getBaseType(), Qualifier, InMembers) ||
         (InMembers && any_of(Composite->getElements(), [&](const DINode *N) {
            return hasQualifier(dyn_cast<DIType>(N), Qualifier, InMembers);
          }));
}

bool isDeclaredConst(const DIType *Ty) {
  return hasQualifier(Ty, dwarf::DW_TAG_const_type, /*InMembers=*/false);
}

bool isWhollyVolatile(const DIType *Ty) {
  return hasQualifier(Ty, dwarf::DW_TAG_volatile_type, /*InMembers=*/false);
}

const DIType *withoutQualifiers(const DIType *Ty) {
  while (const auto *Derived = dyn_cast_or_null<DIDerivedType>(Ty)) {
    if (Derived->getTag() == dwarf::DW_TAG_pointer_type)
      break;
    Ty = Derived->getBaseType();
  }
  return Ty;
}

bool isSignalFlag(const DIType *Ty) {
  const auto *Derived = dyn_cast_or_null<DIDerivedType>(Ty);
  return Derived && Derived->getTag() != dwarf::DW_TAG_pointer_type &&
         (Derived->getName() == "sig_atomic_t" ||
          isSignalFlag(Derived->getBaseType()));
}

const DIType *declaredTypeOf(const GlobalVariable &G) {
  SmallVector<DIGlobalVariableExpression *, 1> Declarations;
  G.getDebugInfo(Declarations);
  return Declarations.empty() ? nullptr
                              : Declarations.front()->getVariable()->getType();
}

/// Collects whether each access through \p Address is volatile.
static void findAccesses(const Value &Address, SmallVectorImpl<bool> &Found) {
  for (const User *U : Address.users()) {
    if (isa<GEPOperator>(U))
      findAccesses(*U, Found);
    else if (getLoadStorePointerOperand(U) == &Address || isa<MemIntrinsic>(U))
      Found.push_back(cast<Instruction>(U)->isVolatile());
  }
}

bool isDeclaredVolatile(const Value &Variable, const DIType *Ty) {
  if (Ty)
    return hasQualifier(Ty, dwarf::DW_TAG_volatile_type, /*InMembers=*/true);
  SmallVector<bool> Accesses;
  findAccesses(Variable, Accesses);
  return !Accesses.empty() && !is_contained(Accesses, false);
}

} // namespace hornbeam::lowering

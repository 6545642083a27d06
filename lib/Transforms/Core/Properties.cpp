//===- Properties.cpp - The things that get a verdict ---------------------===//

#include "Core/Properties.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam {

static std::string pathOf(const DIScope &Scope) {
  StringRef Folder = Scope.getDirectory(), File = Scope.getFilename();
  if (Folder.empty() || Folder == "." || sys::path::is_absolute(File) ||
      sys::fs::equivalent(Folder, "."))
    return File.str();
  return (Folder + "/" + File).str();
}

constexpr StringLiteral SourceKind = "core.source";

DISubprogram *sourceOf(const Function &F) {
  return F.getSubprogram()
             ? F.getSubprogram()
             : cast_or_null<DISubprogram>(F.getMetadata(SourceKind));
}

void setSource(Function &F, DISubprogram *Source) {
  F.setMetadata(SourceKind, Source);
}

SourceLocation locate(const DILocation &Loc) {
  return {pathOf(*Loc.getScope()), Loc.getLine(), Loc.getColumn(),
          Loc.getScope()->getSubprogram()->getName().str()};
}

SourceLocation locate(const Instruction &I) {
  return I.getDebugLoc() ? locate(*I.getDebugLoc()) : locate(*I.getFunction());
}

SourceLocation locate(const Function &F) {
  if (const DISubprogram *Source = sourceOf(F))
    return {pathOf(*Source), Source->getLine(), 0, Source->getName().str()};
  // A copy's name has a suffix.
  return {F.getParent()->getSourceFileName(), 0, 0,
          F.getName().split('.').first.str()};
}

PropertyId PropertyTable::intern(const Property &P) {
  // Without a column, nothing says that two assertions are the same.
  bool IsAmbiguous = P.Kind == PropertyKind::Assertion && P.Where.Column == 0;
  auto [It, IsNew] = Ids.try_emplace(P, All.size());
  if (!IsNew && !IsAmbiguous)
    return It->second;
  All.push_back(P);
  return All.size() - 1;
}

std::string describeUndefined(PropertyKind Kind) {
  if (Kind == PropertyKind::Leak)
    return "a leak";
  if (Kind == PropertyKind::Race || Kind == PropertyKind::Deadlock)
    return "a " + kindName(Kind).str();
  if (Kind == PropertyKind::ReadOnly || Kind == PropertyKind::Unreachable)
    return Kind == PropertyKind::ReadOnly
               ? "undefined behaviour (a write to a constant)"
               : "undefined behaviour (unreachable code)";
  return "undefined behaviour (" + kindName(Kind).str() + ")";
}

} // namespace hornbeam

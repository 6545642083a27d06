//===- Spelling.cpp - Types and values, as a replay writes them -----------===//

#include "Report/Spelling.h"
#include "Core/Inputs.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {

std::string typeName(const Type *Ty, bool IsSigned) {
  if (Ty->isPointerTy())
    return "void *";
  if (Ty->isFloatTy() || Ty->isDoubleTy() || Ty->isX86_FP80Ty())
    return Ty->isFloatTy()    ? "float"
           : Ty->isDoubleTy() ? "double"
                              : "long double";
  if (Ty->isIntegerTy(1))
    return "_Bool";
  for (auto [Width, Name] : {std::pair(8, "char"),
                             {16, "short"},
                             {32, "int"},
                             {64, "long long"},
                             {128, "__int128"}})
    if (Ty->isIntegerTy(Width))
      return (IsSigned ? "signed " : "unsigned ") + std::string(Name);
  return "";
}

std::string literal(const mpz_class &Value) {
  APInt Bits = toBits(Value, 128);
  if (Bits.isSignedIntN(32))
    return toString(Bits, 10, true);
  std::string Low = toString(Bits.trunc(64), 10, false) + "ULL";
  return Bits.isIntN(64) ? Low
                         : "WIDE(" + toString(Bits.lshr(64), 10, false) +
                               "ULL, " + Low + ")";
}

} // namespace hornbeam

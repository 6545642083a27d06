//===- Qualifiers.h - `const` and `volatile` in declarations ----*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_QUALIFIERS_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_QUALIFIERS_H

namespace llvm {
class DIType;
class GlobalVariable;
class Value;
} // namespace llvm

namespace hornbeam::lowering {

/// Whether all of it is const. \p Ty is null if it is not known.
bool isDeclaredConst(const llvm::DIType *Ty);

/// Whether all of it is volatile.
bool isWhollyVolatile(const llvm::DIType *Ty);

/// Also without typedefs.
const llvm::DIType *withoutQualifiers(const llvm::DIType *Ty);

bool isSignalFlag(const llvm::DIType *Ty);

/// The type that the source gives it; null if that is not known.
const llvm::DIType *declaredTypeOf(const llvm::GlobalVariable &G);

/// Whether some part of \p Variable is volatile. If its type is not known, it
/// is taken to be so if every access to it by name is.
bool isDeclaredVolatile(const llvm::Value &Variable, const llvm::DIType *Ty);

} // namespace hornbeam::lowering

#endif

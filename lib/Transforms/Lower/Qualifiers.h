//===- Qualifiers.h - `const` and `volatile` in declarations ----*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_QUALIFIERS_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_QUALIFIERS_H

namespace llvm {
class DIType;
class Value;
} // namespace llvm

namespace hornbeam::lowering {

/// Whether all of it is const. \p Ty is null if it is not known.
bool isDeclaredConst(const llvm::DIType *Ty);

/// Whether some part of \p Variable is volatile. If its type is not known, it
/// is taken to be so if every access to it by name is.
bool isDeclaredVolatile(const llvm::Value &Variable, const llvm::DIType *Ty);

} // namespace hornbeam::lowering

#endif

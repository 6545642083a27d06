//===- Compute.h - Operations on symbols ------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_VALUES_COMPUTE_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_VALUES_COMPUTE_H

#include "Abstract/Values/Knowledge.h"

namespace hornbeam::abstract {

/// With \p FitsSigned, it is known not to overflow.
Sym binary(const Knowledge &Known, llvm::Instruction::BinaryOps Op,
           const Sym &Left, const Sym &Right, bool FitsSigned = false);
Sym resize(const Knowledge &Known, const Sym &Value, unsigned Width,
           bool IsSigned);
Sym compare(const Knowledge &Known, llvm::CmpInst::Predicate Test,
            const Sym &Left, const Sym &Right);
Sym fits(const Knowledge &Known, llvm::Instruction::BinaryOps Op, bool IsSigned,
         const Sym &Left, const Sym &Right);
/// The same bits, as a float's keys or as an integer.
Sym reinterpret(const Knowledge &Known, const Sym &Value, bool IsFloat);

/// The result of an instruction that takes numbers and gives one.
Sym compute(const Knowledge &Known, const llvm::Instruction &I,
            llvm::ArrayRef<Sym> Args, bool FitsSigned);

} // namespace hornbeam::abstract

#endif

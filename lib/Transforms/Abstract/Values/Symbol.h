//===- Symbol.h - Unknown numbers, and sums of them -------------*- C++ -*-===//
//
// Each value that is not constant is a symbol. Registers and memory that hold
// the same value hold the same symbol, so a test of one copy tells about all of
// them, and a relation survives calls and stores.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_VALUES_SYMBOL_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_VALUES_SYMBOL_H

#include "Abstract/Domains/Number.h"
#include "Abstract/Domains/SharedMap.h"
#include <optional>

namespace hornbeam::abstract {

struct Entry;
struct Symbol;
using Sym = Ref<Symbol>;

/// A multiple of the signed or the unsigned reading of a symbol.
struct Term {
  Sym Atom;
  int64_t Factor;
  bool IsSigned;

  bool operator==(const Term &) const = default;
};

/// A sum over the mathematical integers. Its newest atom comes last.
struct Linear {
  llvm::SmallVector<Term, 2> Terms;
  Int Constant = 0;

  static Linear of(const Sym &Atom, bool IsSigned) {
    return {{{Atom, 1, IsSigned}}};
  }
  bool isConstant() const { return Terms.empty(); }
  /// Whether all its atoms are older than the symbol with this number.
  bool isBefore(uint64_t Id) const;
  /// This plus \p Factor times \p Other; nothing if that grows too large.
  std::optional<Linear> plus(const Linear &Other, Int Factor = 1) const;
  std::optional<Linear> minus(const Linear &Other) const {
    return plus(Other, -1);
  }
  std::optional<Linear> times(Int Factor) const {
    return Linear().plus(*this, Factor);
  }
  Linear operator-() const;
  Linear operator+(Int Offset) const { return {Terms, Constant + Offset}; }
  bool operator==(const Linear &) const = default;
};

/// What a symbol is defined by, if not by one of LLVM's opcodes.
enum : unsigned {
  /// Pairs of a guard and a flag. It is the flag whose guard holds.
  CasesOpcode = llvm::Instruction::OtherOpsEnd,
  /// Whether the operation that Symbol::Detail names does not overflow.
  SignedFitsOpcode,
  UnsignedFitsOpcode,
  /// A byte of a string: its offset, and that of a zero which is not before it.
  CharacterOpcode
};

/// One number, which is the same wherever it is held. It does not change once a
/// state holds it: what a path learns about it is in that path's Knowledge.
struct Symbol : Counted<Symbol> {
  Symbol(Number Initial, bool IsFloat);

  unsigned width() const { return Initial.width(); }
  const llvm::APInt *constant() const { return Initial.constant(); }
  /// Whether sums can have it.
  bool isLinear() const { return !IsFloat && width() <= MaxLinearWidth; }

  /// Newer symbols have higher numbers, and constants have zero.
  uint64_t Id;
  /// What it could be when it was made.
  Number Initial;
  /// Whether its numbers are the keys of floats.
  bool IsFloat;

  /// A sum that it equals, but for wraparound.
  std::optional<Linear> Form;
  /// By whether the reading is signed: whether there is no wraparound.
  bool IsExact[2] = {};
  /// How it was computed, if that can tell something about the operands.
  unsigned Opcode = 0, Detail = 0;
  llvm::SmallVector<Sym, 2> Operands;
  /// The length of the longest chain of symbols that it keeps alive.
  unsigned Depth = 0;

  /// The latest search for it, and the version of the Knowledge searched.
  mutable const Entry *LatestEntry = nullptr;
  mutable uint64_t LatestVersion = 0;

  // The rest are hints, on which soundness does not depend.

  /// How the program has last read it.
  std::optional<bool> IsReadAsSigned;
  /// The variable of a loop that it comes from: see Landmarks.h.
  unsigned Track = 0;
  /// How often the place that holds it has grown in a fixpoint iteration.
  unsigned Growths = 0;
};

/// The number that the next symbol will have.
uint64_t nextSymbolId();

inline Sym makeSymbol(Number Value, bool IsFloat = false) {
  return new Symbol(std::move(Value), IsFloat);
}
inline Sym anySymbol(unsigned Width) { return makeSymbol(Number::any(Width)); }
inline Sym constant(Int Value, unsigned Width) {
  return makeSymbol(Number(wrap(Value, Width)));
}
const Sym &flag(bool Value);

/// These two may leave it without a definition, so that chains stay short.
Sym define(Sym New, unsigned Opcode, llvm::ArrayRef<Sym> Operands,
           unsigned Detail = 0);
void setForm(Symbol &New, Linear Form, bool IsExactUnsigned,
             bool IsExactSigned);

/// Whether they are one symbol, equal constants, or the same sum.
bool areSame(const Sym &Left, const Sym &Right);

} // namespace hornbeam::abstract

#endif

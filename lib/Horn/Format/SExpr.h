//===- SExpr.h - S-expressions with source positions ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_SEXPR_H
#define HORNBEAM_LIB_HORN_FORMAT_SEXPR_H

#include "Source.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/Error.h"
#include <deque>
#include <string>
#include <vector>

namespace hornbeam {

struct SExpr {
  enum class Kind : uint8_t { List, Symbol, Keyword, Number, String };
  Kind Type;
  /// An atom's text, without quotes. For a list, its opening parenthesis.
  llvm::StringRef Text;
  std::vector<const SExpr *> Items;
  /// Between bars, a reserved word is a name like any other.
  bool IsQuotedWord = false;

  bool isList() const { return Type == Kind::List; }
  bool isSymbol() const { return Type == Kind::Symbol; }
  bool is(llvm::StringRef Word) const {
    return (isSymbol() || Type == Kind::Keyword) && Text == Word &&
           !IsQuotedWord;
  }
  /// Whether this is a list that starts with \p Word.
  bool isForm(llvm::StringRef Word) const {
    return !Items.empty() && Items.front()->is(Word);
  }
  size_t size() const { return Items.size(); }

  // These fail if the expression has another shape.
  const SExpr &operator[](size_t Index) const;
  llvm::ArrayRef<const SExpr *> list() const;
  llvm::StringRef symbol() const;
  unsigned natural() const;
  void requireSize(size_t Size, const llvm::Twine &Usage) const;

  [[noreturn]] void fail(const llvm::Twine &Cause) const;
};

/// Whether SMT-LIB's syntax, or one of its commands, has this word.
bool isReservedWord(llvm::StringRef Name);

/// The list of the top-level expressions of \p Text. \p Arena owns them all.
const SExpr &parseForms(llvm::StringRef Text, std::deque<SExpr> &Arena);

/// Parses \p Text and hands \p Consume the list of its top-level expressions.
llvm::Error readForms(llvm::StringRef Text, llvm::StringRef FileName,
                      llvm::function_ref<void(const SExpr &)> Consume);

} // namespace hornbeam

#endif

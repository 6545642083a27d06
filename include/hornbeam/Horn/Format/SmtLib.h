//===- SmtLib.h - Reading and printing SMT-LIB ------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_FORMAT_SMTLIB_H
#define HORNBEAM_HORN_FORMAT_SMTLIB_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "llvm/Support/Error.h"

namespace hornbeam {

struct Script {
  System Clauses;
  /// Z3's rule/query dialect answers `sat` when the query is derivable.
  bool IsRuleQuery = false;
  /// Whether it has `(get-model)`.
  bool WantsModel = false;
};

/// Errors read "FILE:LINE:COLUMN: error: CAUSE". An assertion that is one
/// clause becomes one clause, with the variables that it binds. The script must
/// ask one question, without free constants; Dialogue.h reads the others.
llvm::Expected<Script> readScript(StringRef Text, StringRef FileName);

/// Reads a model or a derivation for \p S, after an optional verdict line.
llvm::Expected<Certificate> readCertificate(const System &S, StringRef Text,
                                            StringRef FileName);

/// The same, with the word of that line, which is empty if there is none.
llvm::Expected<std::pair<std::string, Certificate>>
readAnswer(const System &S, StringRef Text, StringRef FileName);

/// Reads a model of unknown clauses. The system has only its predicates.
llvm::Expected<std::pair<System, Model>> readDefinitions(StringRef Text,
                                                         StringRef FileName);

/// A list of terms as text, and back. Its variables come back as fresh ones.
std::string printTerms(ArrayRef<Term> List);
llvm::Expected<Terms> readTerms(StringRef Text);

/// These throw GiveUp on a term that SMT-LIB cannot express.
void printSystem(llvm::raw_ostream &OS, const System &S);
void printCertificate(llvm::raw_ostream &OS, const System &S,
                      const Certificate &Proof);

/// A text that tells \p S from other systems, and is the same in every release.
std::string fingerprint(const System &S);

/// The version that printed derivations carry.
constexpr unsigned DerivationFormatVersion = 1;

} // namespace hornbeam

#endif

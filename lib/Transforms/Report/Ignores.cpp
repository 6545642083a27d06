//===- Ignores.cpp - Comments that silence a finding ----------------------===//

#include "Report/Ignores.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {

static bool isKind(StringRef Name) {
  return any_of(seq(KindCount), [&](size_t Number) {
    return Name == kindName(static_cast<PropertyKind>(Number));
  });
}

/// Returns what is wrong with \p Comment; nothing if it is fine, or is not
/// ours.
static std::string apply(StringRef Comment, Finding &F) {
  StringRef Rest = Comment.ltrim("/*").ltrim();
  if (!Rest.consume_front("hornbeam:"))
    return "";
  auto [Verb, Operands] = getToken(Rest);
  auto [Kind, Reason] = getToken(Operands);
  Kind = Kind.rtrim(":,");
  if (Verb != "ignore")
    return "it is not of the form 'hornbeam: ignore KIND REASON'";
  if (!isKind(Kind))
    return ("'" + Kind + "' is no kind of finding; this one is '" +
            kindName(F.Subject.Kind) + "'")
        .str();
  if (Reason.trim().empty())
    return "it gives no reason";
  if (Kind == kindName(F.Subject.Kind)) {
    F.Excused = Excuse::Ignored;
    F.Justification = Reason.trim();
  }
  return "";
}

void applyIgnores(Report &Result, SplitSource &Source) {
  for (Finding &F : Result.Findings) {
    if (!F.isComplaint())
      continue;
    for (SourceLocation At{F.Subject.Where.File, F.Subject.Where.Line};
         const SplitLine *Line = Source.line(At.File, At.Line); --At.Line) {
      bool IsOnlyComment =
          !Line->Comments.empty() && StringRef(Line->Code).trim().empty();
      if (At.Line != F.Subject.Where.Line && !IsOnlyComment)
        break;
      for (StringRef Comment : Line->Comments) {
        std::string Fault = apply(Comment, F);
        std::string Warning =
            "the comment at " + At.str() + " ignores nothing: " + Fault;
        if (!Fault.empty() && !is_contained(Result.Warnings, Warning))
          Result.Warnings.push_back(Warning);
      }
    }
  }
}

} // namespace hornbeam

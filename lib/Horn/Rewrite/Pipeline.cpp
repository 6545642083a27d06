//===- Pipeline.cpp - Composing rewrites ----------------------------------===//

#include "hornbeam/Horn/Rewrite/Rewrite.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

class Composition {
public:
  explicit Composition(const System &Source) : Source(Source) {}

  bool apply(const Rewrite &Pass, Deadline Limit) {
    std::optional<Rewritten> Next =
        Pass(Back.empty() ? Source : Current, Limit);
    if (!Next)
      return false;
    Current = std::move(Next->Result);
    Back.push_back(std::move(Next->TranslateBack));
    return true;
  }

  std::optional<Rewritten> finish() {
    if (Back.empty())
      return std::nullopt;
    return Rewritten{std::move(Current),
                     [Back = std::move(Back)](Certificate Proof) {
                       for (const auto &Translate : llvm::reverse(Back))
                         Proof = Translate(Proof);
                       return Proof;
                     }};
  }

private:
  const System &Source;
  System Current;
  std::vector<decltype(Rewritten::TranslateBack)> Back;
};

} // namespace

Rewrite sequence(std::vector<Rewrite> Passes) {
  return [Passes = std::move(Passes)](const System &S, Deadline Limit) {
    Composition All(S);
    for (const Rewrite &Pass : Passes)
      All.apply(Pass, Limit);
    return All.finish();
  };
}

Rewrite fixedPoint(std::vector<Rewrite> Passes) {
  return [Passes = std::move(Passes)](const System &S, Deadline Limit) {
    Composition All(S);
    auto Changes = [&](const Rewrite &Pass) {
      return !Limit.expired() && All.apply(Pass, Limit);
    };
    while (llvm::any_of(Passes, Changes))
      ;
    return All.finish();
  };
}

ArrayRef<NamedRewrite> namedRewrites() {
  static const std::vector<NamedRewrite> Table = {
      {"simplify", simplifyClauses},
      {"prune", pruneClauses},
      {"inline", inlinePredicates},
      {"merge", mergeClauses},
      {"slice", sliceArguments},
      {"propagate", propagateEqualities},
      {"transition-system", toTransitionSystem},
      {"one-cell", abstractArrays(1)},
      {"two-cells", abstractArrays(2)},
      {"bounds", generaliseBounds},
      {"default",
       fixedPoint({pruneClauses, simplifyClauses, sliceArguments,
                   inlinePredicates, mergeClauses, propagateEqualities})}};
  return Table;
}

const Rewrite *findRewrite(StringRef Name) {
  for (const NamedRewrite &Entry : namedRewrites())
    if (Entry.Name == Name)
      return &Entry.Pass;
  return nullptr;
}

} // namespace hornbeam

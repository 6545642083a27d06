//===- Names.cpp - The rewrites by name -----------------------------------===//

#include "hornbeam/Horn/Rewrite/Dimension.h"
#include "hornbeam/Horn/Rewrite/Specialise.h"

namespace hornbeam {

/// The passes that need no solver, and then \p Others.
static Rewrite usualPasses(std::vector<Rewrite> Others) {
  return [Others = std::move(Others)](const System &S, Deadline Limit) {
    std::vector<Rewrite> Passes{pruneClauses, simplifyNewClauses(),
                                sliceArguments, flattenDatatypes,
                                inlinePredicates};
    Passes.insert(Passes.end(), Others.begin(), Others.end());
    return sequence({splitByLabels, fixedPoint(std::move(Passes))})(S, Limit);
  };
}

ArrayRef<NamedRewrite> namedRewrites() {
  constexpr unsigned Specialisations = 3;
  static const std::vector<NamedRewrite> Table = {
      {"simplify", simplifyClauses},
      {"prune", pruneClauses},
      {"labels", splitByLabels},
      {"inline", inlinePredicates},
      {"merge", mergeClauses},
      {"slice", sliceArguments},
      {"propagate", propagateEqualities},
      {"transition-system", toTransitionSystem},
      {"locations", recoverLocations},
      {"integers", toIntegers},
      {"flatten", flattenDatatypes},
      {"specialise", specialiseConstraints(Specialisations)},
      {"split", [](const System &S,
                   Deadline Limit) { return splitPredicates(S, Limit); }},
      {"count-dimension", instrumentDimension},
      {"quick", usualPasses({mergeClauses})},
      {"unfold", usualPasses({propagateEqualities})},
      {"default", usualPasses({mergeClauses, propagateEqualities})},
      {"one-cell", abstractArrays(1), false},
      {"two-cells", abstractArrays(2), false},
      {"bounds", generaliseBounds, false},
      {"uniform", assumeUniformArrays, false},
      {"sizes", measureSizes, false},
      {"depths", measureDepths, false}};
  return Table;
}

/// A part of the derivations: a refutation translates back, and a model not.
static Rewrite part(Expansion (*Select)(const System &, unsigned), unsigned K) {
  return [=](const System &S, Deadline) {
    Expansion E = Select(S, K);
    return Rewritten{
        E.Copies, [E](const Certificate &Proof) -> Certificate {
          if (const auto *Refutation = std::get_if<Derivation>(&Proof))
            return E.collapse(*Refutation);
          throw GiveUp("only derivations of some dimensions are excluded");
        }};
  };
}

Rewrite findRewrite(StringRef Name) {
  for (const NamedRewrite &Entry : namedRewrites())
    if (Entry.Name == Name)
      return Entry.Pass;

  constexpr unsigned MaxDimension = 64;
  auto [Family, Digits] = Name.rsplit('-');
  unsigned K = 0;
  if (Digits.getAsInteger(10, K) || K > MaxDimension)
    return nullptr;
  if (Family == "at-most" || Family == "more-than")
    return part(Family == "at-most" ? atMostDimension : moreThanDimension, K);
  if (Family != "linear")
    return nullptr;
  return sequence(
      {part(atMostDimension, K), fixedPoint({pruneClauses}),
       [](const System &S, Deadline Limit) { return linearise(S, Limit); }});
}

} // namespace hornbeam

//===- Pipeline.cpp - Composing rewrites ----------------------------------===//

#include "hornbeam/Horn/Rewrite/Rewrite.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

bool RewriteChain::apply(const Rewrite &Pass, Deadline Limit) {
  std::optional<Rewritten> Next = Pass(current(), Limit);
  if (!Next)
    return false;
  Current = std::move(Next->Result);
  Back.push_back(std::move(Next->TranslateBack));
  return true;
}

static Certificate translate(ArrayRef<BackTranslation> Back,
                             Certificate Proof) {
  for (const BackTranslation &Translate : llvm::reverse(Back))
    Proof = Translate(Proof);
  return Proof;
}

Certificate RewriteChain::translateBack(Certificate Proof) const {
  return translate(Back, std::move(Proof));
}

std::optional<Rewritten> RewriteChain::finish() {
  if (Back.empty())
    return std::nullopt;
  return Rewritten{std::move(Current),
                   [All = std::move(Back)](const Certificate &Proof) {
                     return translate(All, Proof);
                   }};
}

Rewrite sequence(std::vector<Rewrite> Passes) {
  return [Passes = std::move(Passes)](const System &S, Deadline Limit) {
    RewriteChain All(S);
    for (const Rewrite &Pass : Passes)
      All.apply(Pass, Limit);
    return All.finish();
  };
}

Rewrite fixedPoint(std::vector<Rewrite> Passes) {
  return [Passes = std::move(Passes)](const System &S, Deadline Limit) {
    RewriteChain All(S);
    auto Changes = [&](const Rewrite &Pass) {
      return !Limit.expired() && All.apply(Pass, Limit);
    };
    while (llvm::any_of(Passes, Changes))
      ;
    return All.finish();
  };
}

Rewritten partitionRewrite(const System &S, Expansion Parts,
                           std::optional<Model> Labels) {
  System Result = Parts.Copies;
  return {std::move(Result),
          [Parts = std::move(Parts), Labels = std::move(Labels),
           Original = System{S.Predicates, {}}](
              const Certificate &Proof) -> Certificate {
            if (const auto *Refutation = std::get_if<Derivation>(&Proof))
              return Parts.collapse(*Refutation);
            Model M = std::get<Model>(Proof);
            for (PredicateId P = 0; Labels && P < M.Formulas.size(); ++P)
              M.strengthen(P, Labels->Formulas[P]);
            return Parts.unite(Original, M);
          }};
}

} // namespace hornbeam

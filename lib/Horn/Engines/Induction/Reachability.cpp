//===- Reachability.cpp - Reachability in k steps -------------------------===//

#include "Reachability.h"
#include "hornbeam/Horn/Interpolation/Interpolation.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "hornbeam/Horn/Smt/Projection.h"

namespace hornbeam::induction {

Reachability::Frame &Reachability::frame(unsigned Steps) {
  while (Frames.size() <= Steps) {
    Frames.push_back(
        {Frames.empty() ? T.initial(1) : T.step(0), Session(Limit)});
    Frames.back().Solver.add(Frames.back().Image);
  }
  return Frames[Steps];
}

Term Reachability::block(const Term &States, unsigned Steps) {
  Frame &F = frame(Steps);
  Term Target = T.at(States, 1);
  while (true) {
    std::optional<Assignment> Witness = F.Solver.satisfy(Target);
    if (!Witness)
      break;
    if (Steps == 0)
      return {};
    Term Before = conjunction(project(implicant(F.Image && Target, *Witness),
                                      toSet(T.state(0)), *Witness));
    if (block(Before, Steps - 1).isNull())
      return {};
  }
  std::optional<Term> Separator = interpolate(F.Image, F.Solver, Target, Limit);
  if (!Separator)
    throw GiveUp("the SMT solver contradicted itself");
  Term Lemma = T.from(*Separator, 1);
  Frame &Next = frame(Steps + 1);
  Next.Image = conjunction({Next.Image, Lemma});
  Next.Solver.add(Lemma);
  return Lemma;
}

std::variant<unsigned, Term>
Reachability::search(const Term &States, unsigned First, unsigned Last) {
  Terms Lemmas;
  for (unsigned Steps = First; Steps <= Last; ++Steps) {
    Lemmas.push_back(block(States, Steps));
    if (Lemmas.back().isNull())
      return Steps;
  }
  return simplify(disjunction(Lemmas));
}

} // namespace hornbeam::induction

//===- Measure.cpp - Recursive functions on datatypes ---------------------===//

#include "hornbeam/Horn/IR/Measure.h"
#include "hornbeam/Horn/IR/Datatype.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam {

/// By the number of the symbol. Like the context, it is never destroyed.
static std::map<unsigned, Measure> &definitions() {
  static auto *All = new std::map<unsigned, Measure>;
  return *All;
}

z3::func_decl declareMeasure(StringRef Base, const z3::sort &Datatype,
                             const z3::sort &Result) {
  if (!Datatype.is_datatype())
    throw std::invalid_argument("a recursive function takes one datatype");
  std::string Name = freshVariable(Base, Result).decl().name().str();
  return context().function(Name.c_str(), Datatype, Result);
}

static Term valueAt(const Measure &M, const Term &Argument) {
  return simplify(substitute(M.Body, M.Param, Argument));
}

// The recursion is then on ever smaller values, so the equations have a
// solution, and to assume them proves nothing false.
static void requireStructural(const Measure &M, ArrayRef<Measure> Group) {
  auto Fail = [&](const char *Fault) {
    throw std::invalid_argument("the recursive function '" +
                                baseName(M.Symbol.name().str()) + "' " + Fault);
  };
  auto IsOfGroup = [&](const Term &T) {
    return T.op() == Z3_OP_UNINTERPRETED && llvm::any_of(Group, [&](auto &G) {
             return G.Symbol.id() == T.decl().id();
           });
  };
  if (definitions().contains(M.Symbol.id()) ||
      llvm::count_if(
          Group, [&](auto &G) { return G.Symbol.id() == M.Symbol.id(); }) > 1)
    Fail("is defined twice");
  if (!M.Param.isVariable() || !z3::eq(M.Body.get_sort(), M.Symbol.range()))
    Fail("does not fit its declaration");
  postOrder(M.Body, [&](const Term &T) {
    if (T.op() == Z3_OP_UNINTERPRETED && !same(T, M.Param) && !IsOfGroup(T) &&
        !measureIn(T))
      Fail("depends on more than its argument");
  });
  for (const Constructor &Case : constructorsOf(M.Symbol.domain(0))) {
    Terms Fields = Case.freshFields();
    postOrder(valueAt(M, Case.Make(toVector(Fields))), [&](const Term &T) {
      if (IsOfGroup(T) && !toSet(Fields).contains(T.arg(0)))
        Fail("must recur only on the fields of its argument");
    });
  }
}

void defineMeasures(ArrayRef<Measure> Group) {
  for (const Measure &M : Group)
    requireStructural(M, Group);
  for (const Measure &M : Group)
    definitions().emplace(M.Symbol.id(), M);
}

const Measure *measureIn(const Term &T) {
  if (definitions().empty() || T.op() != Z3_OP_UNINTERPRETED)
    return nullptr;
  auto It = definitions().find(T.decl().id());
  return It == definitions().end() ? nullptr : &It->second;
}

std::vector<const Measure *> measuresIn(ArrayRef<Term> Roots) {
  std::vector<const Measure *> Found;
  if (definitions().empty())
    return Found;
  auto Collect = [&](const Term &T) {
    if (const Measure *M = measureIn(T); M && !llvm::is_contained(Found, M))
      Found.push_back(M);
  };
  postOrder(Roots, Collect);
  // The list grows as it is read.
  for (size_t Next = 0; Next < Found.size();)
    postOrder(Found[Next++]->Body, Collect);
  return Found;
}

static bool hasBoundVariable(const Term &Root) {
  bool Found = false;
  postOrder(Root, [&](const Term &T) { Found |= T.is_var(); });
  return Found;
}

Term unfoldMeasures(const Term &Formula, unsigned Depth) {
  Terms Equations, Latest{Formula};
  TermSet Seen;
  while (Depth-- > 0) {
    postOrder(std::exchange(Latest, {}), [&](const Term &T) {
      const Measure *M = measureIn(T);
      if (M && Seen.insert(T).second && !hasBoundVariable(T))
        Latest.emplace_back(T == valueAt(*M, T.arg(0)));
    });
    append(Equations, Latest);
  }
  return conjunction(Equations);
}

Term evaluateMeasures(const Term &T) {
  return simplify(transform(simplify(T), [](const Term &Part) {
                    const Measure *M = measureIn(Part);
                    if (!M || Term(Part.arg(0)).op() != Z3_OP_DT_CONSTRUCTOR)
                      return Part;
                    return evaluateMeasures(valueAt(*M, Part.arg(0)));
                  }).front());
}

} // namespace hornbeam

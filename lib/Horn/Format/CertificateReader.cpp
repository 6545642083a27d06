//===- CertificateReader.cpp - Reading models and derivations -------------===//

#include "TermPrinter.h"
#include "TermReader.h"
#include "hornbeam/Horn/Format/SmtLib.h"

using llvm::Twine;

namespace hornbeam {
namespace {

Model readModel(const System &S, ArrayRef<const SExpr *> Definitions,
                const SExpr &Whole) {
  TermReader Reader(S);
  for (const SExpr *Definition : Definitions)
    if (!Reader.readDefinition(*Definition) &&
        !Reader.readRecursiveDefinition(*Definition))
      Definition->fail("expected (define-fun ...)");

  Model M;
  for (const Predicate &P : S.Predicates) {
    const TermReader::Function *F = Reader.lookup(P.Name);
    if (!F)
      Whole.fail("the model does not define '" + P.Name + "'");
    if (!F->Body.is_bool() ||
        !llvm::equal(makePredicateFor("", F->Params).Params, P.Params, same))
      Whole.fail("the definition of '" + P.Name + "' has the wrong sorts");
    M.Formulas.push_back(substitute(F->Body, F->Params, P.Params));
  }
  return M;
}

class DerivationReader {
public:
  explicit DerivationReader(const System &S)
      : S(S), Names(S), OldNames(S, Spelling::OfFirstRelease), Reader(S) {
    for (auto [Id, P] : llvm::enumerate(S.Predicates))
      Predicates[P.Name] = Id;
  }

  Derivation read(const SExpr &E) {
    if (!E[1].is(":version"))
      E[1].fail("expected :version");
    if (E[2].natural() != DerivationFormatVersion)
      E[2].fail("this derivation has format version " + E[2].Text +
                "; only version " + Twine(DerivationFormatVersion) +
                " is known");
    for (const SExpr *Item : llvm::drop_begin(E.Items, 3)) {
      if (Item->isForm("declare-const"))
        Reader.define((*Item)[1], {{},
                                   freshVariable((*Item)[1].symbol(),
                                                 Reader.readSort((*Item)[2]))});
      else
        Result.Steps.push_back(readStep(*Item));
    }
    return std::move(Result);
  }

private:
  Step readStep(const SExpr &E) {
    if (E[1].natural() != Result.Steps.size())
      E[1].fail("expected step number " + Twine(Result.Steps.size()));
    Step New;
    New.Fact = readFact(E[2]);
    if (const SExpr *From = find(E, ":from"))
      for (const SExpr *Premise : From->list())
        New.Premises.push_back(Premise->natural());

    if (E.isForm("step")) {
      New.Applied = get(E, ":clause").natural();
      if (New.Applied >= S.Clauses.size())
        E.fail("there is no clause " + Twine(New.Applied));
      New.Values = readValues(S.Clauses[New.Applied], E);
    } else if (E.isForm("enter")) {
      New.Rule = Step::Kind::Enter;
      New.Index = Reader.readTerm(get(E, ":index"), context().int_sort());
      New.Count = Reader.readTerm(get(E, ":count"), context().int_sort());
    } else if (E.isForm("leave")) {
      New.Rule = Step::Kind::Leave;
    } else {
      E.fail("expected step, enter, leave or declare-const");
    }
    return New;
  }

  std::optional<Atom> readFact(const SExpr &E) {
    if (E.is("false"))
      return std::nullopt;
    StringRef Name = (E.isList() ? E[0] : E).symbol();
    auto It = Predicates.find(Name);
    if (It == Predicates.end())
      E.fail("'" + Name + "' is not a predicate of these clauses");
    const Terms &Params = S.params(It->second);
    if (Params.size() != (E.isList() ? E.size() - 1 : 0))
      E.fail("'" + Name + "' takes " + Twine(Params.size()) + " arguments");
    Atom Fact{It->second, {}};
    for (auto [I, Param] : llvm::enumerate(Params))
      Fact.Args.push_back(Reader.readTerm(E[I + 1], Param.get_sort()));
    return Fact;
  }

  Terms readValues(const Clause &C, const SExpr &E) {
    llvm::StringMap<const SExpr *> Given;
    if (const SExpr *With = find(E, ":with"))
      for (const SExpr *Binding : With->list()) {
        Binding->requireSize(2, "(VARIABLE VALUE)");
        Given[(*Binding)[0].symbol()] = &(*Binding)[1];
      }
    bool IsOld = llvm::any_of(Given.keys(), isSolversName);
    TermPrinter Scope(IsOld ? OldNames : Names);
    Terms Values;
    for (const Term &Var : C.Vars) {
      std::string Name = Scope.declare(Var);
      const SExpr *Value = Given.lookup(Name);
      if (!Value)
        E.fail("this step gives no value for '" + Name + "'");
      Values.push_back(Reader.readTerm(*Value, Var.get_sort()));
    }
    return Values;
  }

  static const SExpr *find(const SExpr &E, StringRef Keyword) {
    for (size_t I = 3; I < E.size(); I += 2)
      if (E[I].is(Keyword))
        return &E[I + 1];
    return nullptr;
  }

  static const SExpr &get(const SExpr &E, StringRef Keyword) {
    const SExpr *Value = find(E, Keyword);
    if (!Value)
      E.fail("this step needs " + Keyword);
    return *Value;
  }

  const System &S;
  GlobalNames Names, OldNames;
  llvm::StringMap<PredicateId> Predicates;
  TermReader Reader;
  Derivation Result;
};

bool hasVerdict(const SExpr &File) {
  return File.isForm("sat") || File.isForm("unsat");
}

Certificate readEither(const System &S, const SExpr &File) {
  auto Forms = ArrayRef(File.Items).drop_front(hasVerdict(File));
  if (Forms.size() == 1 && Forms[0]->isForm("derivation"))
    return DerivationReader(S).read(*Forms[0]);
  // Solvers wrap the definitions in (...) or (model ...), or in nothing.
  if (Forms.size() == 1 && !Forms[0]->isForm("define-fun") &&
      !Forms[0]->isForm("define-fun-rec") &&
      !Forms[0]->isForm("define-funs-rec"))
    Forms = Forms[0]->list().drop_front(Forms[0]->isForm("model"));
  return readModel(S, Forms, File);
}

} // namespace

llvm::Expected<std::pair<System, Model>> readDefinitions(StringRef Text,
                                                         StringRef FileName) {
  System S;
  Model M;
  if (llvm::Error E = readForms(Text, FileName, [&](const SExpr &File) {
        TermReader Reader;
        for (const SExpr *Definition : File[0].list()) {
          if (!Definition->isForm("define-fun"))
            Definition->fail("expected (define-fun ...)");
          Reader.readDefinition(*Definition);
          StringRef Name = (*Definition)[1].Text;
          const TermReader::Function &F = *Reader.lookup(Name);
          PredicateId P = S.addPredicate(makePredicateFor(Name, F.Params));
          M.Formulas.push_back(substitute(F.Body, F.Params, S.params(P)));
        }
      }))
    return E;
  return std::pair(std::move(S), std::move(M));
}

llvm::Expected<std::pair<std::string, Certificate>>
readAnswer(const System &S, StringRef Text, StringRef FileName) {
  std::pair<std::string, Certificate> Result;
  if (llvm::Error E = readForms(Text, FileName, [&](const SExpr &File) {
        Result = {hasVerdict(File) ? File[0].Text.str() : "",
                  readEither(S, File)};
      }))
    return E;
  return Result;
}

llvm::Expected<Certificate> readCertificate(const System &S, StringRef Text,
                                            StringRef FileName) {
  auto Answer = readAnswer(S, Text, FileName);
  if (!Answer)
    return Answer.takeError();
  return std::move(Answer->second);
}

} // namespace hornbeam

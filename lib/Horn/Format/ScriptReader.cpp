//===- ScriptReader.cpp - Reading SMT-LIB scripts -------------------------===//

#include "Clausify.h"
#include "TermReader.h"
#include "hornbeam/Horn/Format/SmtLib.h"

namespace hornbeam {
namespace {

class ScriptReader {
public:
  Script read(const SExpr &Commands) {
    for (const SExpr *Command : Commands.Items) {
      if (Command->isForm("exit"))
        break;
      try {
        readCommand(*Command);
      } catch (const std::invalid_argument &Error) {
        Command->fail(Error.what());
      } catch (const z3::exception &Error) {
        Command->fail(Error.msg());
      }
    }
    if (FirstRule && !Result.IsRuleQuery && !Question)
      FirstRule->fail("the file has rules but no (query ...)");
    if (!Question && Result.Clauses.Clauses.empty())
      Commands.fail("the file has no clauses and no (check-sat)");
    return std::move(Result);
  }

private:
  void readCommand(const SExpr &C) {
    if (!C.isList() || C.size() == 0 || !C[0].isSymbol())
      C.fail("expected a command in parentheses");
    StringRef Name = C[0].Text;
    if (Name == "assert" || Name == "rule")
      readClause(C);
    else if (Name == "declare-fun" || Name == "declare-const")
      readDeclaration(C);
    else if (Name == "declare-rel")
      declarePredicate(C[1], C[2].list());
    else if (Name == "declare-var")
      declareVariable(C);
    else if (Name == "define-fun")
      Reader.defineFunction(C);
    else if (Name == "define-const")
      Reader.define(C[1], {{}, Reader.readTerm(C[3], Reader.readSort(C[2]))});
    else if (Name == "define-sort")
      Reader.defineSort(C);
    else if (Name == "query")
      readQuery(C);
    else if (Name == "check-sat" || Name == "check-sat-using")
      Question = &C;
    else if (Name == "get-model")
      Result.WantsModel = true;
    else if (!llvm::is_contained({"set-logic", "set-info", "set-option",
                                  "get-proof", "get-info", "get-option",
                                  "echo"},
                                 Name))
      C.fail("the command '" + Name + "' is not supported");
  }

  void readDeclaration(const SExpr &C) {
    bool IsConstant = C.isForm("declare-const");
    C.requireSize(IsConstant ? 3 : 4,
                  IsConstant ? "(declare-const NAME Bool)"
                             : "(declare-fun NAME (SORT...) Bool)");
    if (!Reader.readSort(*C.Items.back()).is_bool())
      C.fail("'" + C[1].symbol() +
             "' is not a predicate; Horn clauses have no other uninterpreted "
             "symbols, so bind variables with 'forall'");
    declarePredicate(C[1],
                     IsConstant ? ArrayRef<const SExpr *>() : C[2].list());
  }

  void declarePredicate(const SExpr &Name, ArrayRef<const SExpr *> SortList) {
    std::vector<z3::sort> Sorts;
    for (const SExpr *Sort : SortList)
      Sorts.push_back(Reader.readSort(*Sort));
    Predicate P = makePredicate(Name.symbol(), Sorts);
    z3::func_decl Symbol = context().function(
        P.Name.c_str(), Sorts.size(), Sorts.data(), context().bool_sort());
    Reader.define(Name, {P.Params, Symbol(toVector(P.Params))});
    Predicates[Symbol.id()] = Result.Clauses.addPredicate(std::move(P));
  }

  void declareVariable(const SExpr &C) {
    C.requireSize(3, "(declare-var NAME SORT)");
    Reader.define(C[1],
                  {{}, freshVariable(C[1].symbol(), Reader.readSort(C[2]))});
  }

  void readClause(const SExpr &C) {
    if (C.isForm("assert"))
      C.requireSize(2, "(assert FORMULA)");
    else if (C.size() > 4 || (C.size() > 2 && C[2].isList()))
      C.fail("expected (rule FORMULA [NAME])");
    else if (!FirstRule)
      FirstRule = &C;
    requireNoQuestion(C);
    addClauses(Reader.readTerm(C[1], context().bool_sort()));
  }

  void readQuery(const SExpr &C) {
    requireNoQuestion(C);
    if (C.size() > 2 && C[2].Type != SExpr::Kind::Keyword)
      C[2].fail("a query has one goal");
    Question = &C;
    Result.IsRuleQuery = true;
    // A bare relation asks for any of its tuples.
    const auto *F = C[1].isSymbol() ? Reader.lookup(C[1].Text) : nullptr;
    Term Goal = F && F->Body.is_bool()
                    ? substitute(F->Body, F->Params, freshCopies(F->Params))
                    : Reader.readTerm(C[1], context().bool_sort());
    addClauses(!Goal);
  }

  void requireNoQuestion(const SExpr &C) const {
    if (Question)
      C.fail("'" + C[0].Text + "' follows '" + (*Question)[0].Text +
             "'; a file asks one question, after all its clauses");
  }

  void addClauses(const Term &Formula) {
    for (Clause &C : clausify(Formula, Result.Clauses, Predicates))
      Result.Clauses.addClause(std::move(C));
  }

  Script Result;
  TermReader Reader;
  PredicateSymbols Predicates;
  const SExpr *Question = nullptr, *FirstRule = nullptr;
};

} // namespace

llvm::Expected<Script> readScript(StringRef Text, StringRef FileName) {
  Script Result;
  if (llvm::Error E = readForms(Text, FileName, [&](const SExpr &Commands) {
        Result = ScriptReader().read(Commands);
      }))
    return E;
  return Result;
}

} // namespace hornbeam

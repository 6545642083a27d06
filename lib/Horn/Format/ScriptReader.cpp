//===- ScriptReader.cpp - The commands of SMT-LIB -------------------------===//

#include "ScriptReader.h"

namespace hornbeam {

void ScriptReader::read(const SExpr &Commands) {
  for (const SExpr *Command : Commands.Items) {
    HasExited |= Command->isForm("exit");
    if (HasExited)
      break;
    try {
      readCommand(*Command);
    } catch (const std::invalid_argument &Error) {
      Command->fail(Error.what());
    } catch (const z3::exception &Error) {
      Command->fail(Error.msg());
    }
  }
}

void ScriptReader::finish(const SExpr &Start) {
  // A tool in a dialogue may leave when it likes. In a file, it is a slip.
  if (HasBeenAnswered)
    return;
  if (Question && Unasked)
    Unasked->fail("'" + (*Unasked)[0].Text + "' follows '" +
                  (*Question)[0].Text + "', and no question follows it");
  if (Question)
    return;
  if (FirstRule)
    FirstRule->fail("the file has rules but no (query ...)");
  if (Clauses.empty())
    Start.fail("the file has no clauses and no (check-sat)");
  ask(Start, {});
}

void ScriptReader::readCommand(const SExpr &C) {
  if (!C.isList() || C.size() == 0 || !C[0].isSymbol())
    C.fail("expected a command in parentheses");
  size_t Before = Requests.size();
  if (C.isForm("assert") || C.isForm("rule")) {
    readClause(C);
  } else if (C.isForm("declare-fun") || C.isForm("declare-const")) {
    readDeclaration(C);
  } else if (C.isForm("declare-rel")) {
    declarePredicate(C[1], C[2].list());
  } else if (C.isForm("declare-var")) {
    C.requireSize(3, "(declare-var NAME SORT)");
    Known.Names.define(
        C[1], {{}, freshVariable(C[1].symbol(), Known.Names.readSort(C[2]))});
  } else if (!Known.Names.readDefinition(C) && !readStackCommand(C) &&
             !readQuestion(C) && !readRemark(C)) {
    C.fail("the command '" + C[0].Text + "' is not supported");
  }
  if (Requests.size() == Before)
    say("success");
}

// The first line of the output is the verdict, unless a tool asks for replies.
void ScriptReader::say(std::string Line) {
  if (PrintsSuccess)
    Requests.push_back({Request::Kind::Say, {}, {}, std::move(Line)});
}

bool ScriptReader::readRemark(const SExpr &C) {
  if (C.isForm("set-option") && C.size() == 3) {
    if (C[1].is(":print-success"))
      PrintsSuccess = C[2].is("true");
    if (C[1].is(":global-declarations") || C[1].is(":global-decls"))
      KeepsDeclarations = C[2].is("true");
  } else if (C.isForm("echo") && C.size() == 2) {
    say('"' + C[1].Text.str() + '"');
  } else if (C.isForm("get-info") || C.isForm("get-option")) {
    say("unsupported");
  } else {
    return llvm::is_contained({"set-logic", "set-info", "set-option", "echo"},
                              C[0].Text);
  }
  return true;
}

bool ScriptReader::readStackCommand(const SExpr &C) {
  if (C.isForm("push") || C.isForm("pop")) {
    if (C.size() > 1)
      C.requireSize(2, "(" + C[0].Text + " [LEVELS])");
    size_t Count = C.size() > 1 ? C[1].natural() : 1;
    if (C.isForm("pop"))
      pop(C, Count);
    else if (Count > 0)
      Stack.push_back({Count, Known, Clauses.size()});
  } else if (C.isForm("reset") || C.isForm("reset-assertions")) {
    KeepsDeclarations &= !C.isForm("reset");
    Stack = {{1, {}, 0}};
    pop(C, 1);
  } else {
    return false;
  }
  return true;
}

void ScriptReader::pop(const SExpr &C, size_t Count) {
  while (Count > 0) {
    if (Stack.empty())
      C.fail("this pops more levels than were pushed");
    Levels &Top = Stack.back();
    size_t Taken = std::min(Count, Top.Count);
    Count -= Taken;
    Top.Count -= Taken;
    if (!KeepsDeclarations)
      Known = Top.Known;
    Clauses.resize(Top.Clauses);
    if (Top.Count == 0)
      Stack.pop_back();
  }
  if (Clauses.size() <= UnaskedAt)
    Unasked = nullptr;
}

void ScriptReader::readDeclaration(const SExpr &C) {
  bool IsConstant = C.isForm("declare-const");
  C.requireSize(IsConstant ? 3 : 4, IsConstant
                                        ? "(declare-const NAME SORT)"
                                        : "(declare-fun NAME (SORT...) SORT)");
  ArrayRef<const SExpr *> Params =
      IsConstant ? ArrayRef<const SExpr *>() : C[2].list();
  z3::sort Result = Known.Names.readSort(*C.Items.back());
  if (Result.is_bool())
    return declarePredicate(C[1], Params);
  if (!Params.empty())
    C.fail("'" + C[1].symbol() +
           "' is not a predicate; Horn clauses have no other uninterpreted "
           "functions");
  if (WantsOneSystem)
    C.fail("'" + C[1].symbol() +
           "' is not a predicate; a script with a free constant can only be "
           "solved, so bind it with 'forall'");
  Known.Constants.push_back(freshVariable(C[1].symbol(), Result));
  Known.Names.define(C[1], {{}, Known.Constants.back()});
}

void ScriptReader::declarePredicate(const SExpr &Name,
                                    ArrayRef<const SExpr *> SortList) {
  Sorts Params;
  for (const SExpr *Sort : SortList)
    Params.push_back(Known.Names.readSort(*Sort));
  Predicate P = makePredicate(Name.symbol(), Params);
  z3::func_decl Symbol = context().function(
      P.Name.c_str(), Params.size(), Params.data(), context().bool_sort());
  Known.Names.define(Name, {P.Params, Symbol(toVector(P.Params))});
  Known.Symbols[Symbol.id()] = Known.Predicates.size();
  Known.Predicates.push_back(std::move(P));
}

std::vector<Clause> ScriptReader::clausesOf(const Term &Formula) {
  return clausify(Formula, Known.Predicates, Known.Symbols);
}

void ScriptReader::readClause(const SExpr &C) {
  if (C.isForm("assert"))
    C.requireSize(2, "(assert FORMULA)");
  else if (C.size() > 4 || (C.size() > 2 && C[2].isList()))
    C.fail("expected (rule FORMULA [NAME])");
  else if (!FirstRule)
    FirstRule = &C;
  if (!Unasked) {
    Unasked = &C;
    UnaskedAt = Clauses.size();
  }
  llvm::append_range(
      Clauses, clausesOf(Known.Names.readTerm(C[1], context().bool_sort())));
}

bool ScriptReader::readQuestion(const SExpr &C) {
  if (C.isForm("check-sat") || C.isForm("check-sat-using")) {
    ask(C, {});
  } else if (C.isForm("check-sat-assuming")) {
    C.requireSize(2, "(check-sat-assuming (FORMULA...))");
    std::vector<Clause> Extra;
    for (const SExpr *Each : C[1].list())
      llvm::append_range(
          Extra, clausesOf(Known.Names.readTerm(*Each, context().bool_sort())));
    ask(C, Extra);
  } else if (C.isForm("query")) {
    readQuery(C);
  } else if (C.isForm("get-model") || C.isForm("get-proof")) {
    Requests.push_back({C.isForm("get-model") ? Request::Kind::ShowModel
                                              : Request::Kind::ShowProof});
    Requests.back().NeedsReply = PrintsSuccess;
  } else {
    return false;
  }
  return true;
}

void ScriptReader::readQuery(const SExpr &C) {
  if (C.size() > 2 && C[2].Type != SExpr::Kind::Keyword)
    C[2].fail("a query has one goal");
  if (!Known.Constants.empty())
    C.fail("'" + baseName(Known.Constants.front()) +
           "' is a free constant, which has no meaning in a query; use "
           "'declare-var'");
  // A bare relation asks for any of its tuples.
  const auto *F = C[1].isSymbol() ? Known.Names.lookup(C[1].Text) : nullptr;
  Term Goal = F && F->Body.is_bool()
                  ? substitute(F->Body, F->Params, freshCopies(F->Params))
                  : Known.Names.readTerm(C[1], context().bool_sort());
  std::vector<Clause> Queries = clausesOf(!Goal);
  for (const Clause &Each : Queries)
    if (Each.Head)
      C[1].fail("'" + Known.Predicates[Each.Head->Pred].Name +
                "' is negated in this query; only what is derivable can be "
                "asked for");
  ask(C, Queries);
}

void ScriptReader::ask(const SExpr &C, ArrayRef<Clause> Extra) {
  Script New{{Known.Predicates, Clauses}, C.isForm("query")};
  llvm::append_range(New.Clauses.Clauses, Extra);
  if (WantsOneSystem && Question) {
    auto Earlier = llvm::find_if(Requests, [](const Request &Each) {
      return Each.What == Request::Kind::Solve;
    });
    if (fingerprint(Earlier->Question.Clauses) != fingerprint(New.Clauses))
      C.fail("'" + C[0].Text + "' follows '" + (*Question)[0].Text +
             "'; a script with several questions can only be solved");
  }
  Requests.push_back({Request::Kind::Solve, std::move(New), Known.Constants});
  Question = &C;
  Unasked = nullptr;
}

llvm::Expected<Script> readScript(StringRef Text, StringRef FileName) {
  std::vector<Request> Requests;
  if (llvm::Error E = readForms(Text, FileName, [&](const SExpr &Commands) {
        ScriptReader Reader(/*WantsOneSystem=*/true);
        Reader.read(Commands);
        Reader.finish(Commands);
        Requests = std::move(Reader.Requests);
      }))
    return E;
  auto Find = [&](Request::Kind What) {
    return std::ranges::find(Requests, What, &Request::What);
  };
  Script Result = std::move(Find(Request::Kind::Solve)->Question);
  Result.WantsModel = Find(Request::Kind::ShowModel) != Requests.end();
  return Result;
}

} // namespace hornbeam

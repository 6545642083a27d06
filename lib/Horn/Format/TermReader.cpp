//===- TermReader.cpp - From S-expressions to sorts and terms -------------===//

#include "TermReader.h"
#include "DatatypeTerms.h"
#include "Operators.h"
#include "hornbeam/Horn/IR/Measure.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using llvm::Twine;

namespace hornbeam {

TermReader::TermReader(const System &S) {
  for (const z3::sort &Each : datatypesIn(S))
    Types.adopt(Each);
}

bool TermReader::readDefinition(const SExpr &Command) {
  if (Command.isForm("define-sort")) {
    Types.defineAlias(Command);
  } else if (Command.isForm("declare-datatype") ||
             Command.isForm("declare-datatypes")) {
    declareDatatypes(Command);
  } else if (Command.isForm("define-fun")) {
    defineFunction(Command);
  } else if (Command.isForm("define-const")) {
    Command.requireSize(4, "(define-const NAME SORT TERM)");
    define(Command[1], {{}, readTerm(Command[3], readSort(Command[2]))});
  } else {
    return false;
  }
  return true;
}

void TermReader::declareDatatypes(const SExpr &Command) {
  for (const z3::sort &Each : Types.declareDatatypes(Command)) {
    llvm::StringSet<> Names;
    auto RequireNew = [&](const z3::func_decl &Symbol) {
      std::string Name = Symbol.name().str();
      if (!Names.insert(Name).second)
        Command.fail("'" + Name + "' is declared twice in one datatype");
    };
    for (const Constructor &Case : constructorsOf(Each)) {
      RequireNew(Case.Make);
      llvm::for_each(Case.Selectors, RequireNew);
    }
  }
}

bool TermReader::readRecursiveDefinition(const SExpr &Command) {
  // Each has a list with its name, parameters and sort, and a body.
  std::vector<std::pair<ArrayRef<const SExpr *>, const SExpr *>> Parts;
  if (Command.isForm("define-fun-rec")) {
    Command.requireSize(5,
                        "(define-fun-rec NAME ((PARAMETER SORT)) SORT TERM)");
    Parts.emplace_back(ArrayRef(Command.Items).drop_front(), &Command[4]);
  } else if (Command.isForm("define-funs-rec")) {
    Command.requireSize(3, "(define-funs-rec (DECLARATION...) (TERM...))");
    Command[2].requireSize(Command[1].list().size(),
                           "a term for each function");
    for (auto [Head, Body] : llvm::zip(Command[1].Items, Command[2].Items)) {
      Head->requireSize(3, "(NAME ((PARAMETER SORT)) SORT)");
      Parts.emplace_back(Head->Items, Body);
    }
  } else {
    return false;
  }

  try {
    std::vector<Measure> Group;
    for (const auto &[Head, Body] : Parts) {
      Head[1]->requireSize(1, "one parameter, which is a datatype");
      Term Param = bindVariables(*Head[1]).front();
      unbind(Head[1]->Items);
      z3::func_decl Symbol = declareMeasure(Head[0]->symbol(), Param.get_sort(),
                                            readSort(*Head[2]));
      define(*Head[0], {{Param}, Symbol(Param)});
      Group.push_back({Symbol, Param, {}});
    }
    for (auto [Own, Part] : llvm::zip_equal(Group, Parts)) {
      bind(Part.first[1]->Items, Own.Param);
      Own.Body = readTerm(*Part.second, Own.Symbol.range());
      unbind(Part.first[1]->Items);
    }
    defineMeasures(Group);
  } catch (const std::invalid_argument &Error) {
    Command.fail(Error.what());
  }
  return true;
}

void TermReader::defineFunction(const SExpr &Command) {
  Command.requireSize(5, "(define-fun NAME ((PARAMETER SORT)...) SORT TERM)");
  Terms Params = bindVariables(Command[2]);
  Term Body = readTerm(Command[4], readSort(Command[3]));
  unbind(Command[2].Items);
  define(Command[1], {std::move(Params), Body});
}

void TermReader::define(const SExpr &Name, Function F) {
  if (!Functions.try_emplace(Name.symbol(), std::move(F)).second)
    Name.fail("'" + Name.Text + "' is already declared");
}

const TermReader::Function *TermReader::lookup(StringRef Name) const {
  auto It = Functions.find(Name);
  return It == Functions.end() ? nullptr : &It->second;
}

Terms TermReader::bindVariables(const SExpr &Declarations) {
  Terms Variables;
  for (const SExpr *Declaration : Declarations.list()) {
    Declaration->requireSize(2, "(NAME SORT)");
    Variables.push_back(
        freshVariable((*Declaration)[0].symbol(), readSort((*Declaration)[1])));
  }
  bind(Declarations.Items, Variables);
  return Variables;
}

/// A binding is a name, or a list that starts with one.
static StringRef boundName(const SExpr &Binding) {
  return (Binding.isList() ? Binding[0] : Binding).symbol();
}

void TermReader::bind(ArrayRef<const SExpr *> Bindings, ArrayRef<Term> Values) {
  llvm::StringSet<> Names;
  for (auto [Binding, Value] : llvm::zip_equal(Bindings, Values)) {
    StringRef Name = boundName(*Binding);
    if (!Names.insert(Name).second && !Binding->is("_"))
      Binding->fail("'" + Name + "' is bound twice");
    Bound[Name].push_back(Value);
  }
}

void TermReader::unbind(ArrayRef<const SExpr *> Bindings) {
  for (const SExpr *Binding : Bindings)
    Bound[boundName(*Binding)].pop_back();
}

void TermReader::noteLabels(const SExpr &Annotated, const Term &Value) {
  for (size_t I = 2; I + 1 < Annotated.size(); ++I) {
    if (!Annotated[I].is(":named") || !Annotated[I + 1].isSymbol())
      continue;
    // Outside its quantifier, such a variable would mean something else.
    TermSet Inner;
    for (const auto &Each : Bound)
      for (const Term &Variable : Each.second)
        if (Variable.isVariable())
          Inner.insert(Variable);
    auto It = Labels.try_emplace(Annotated[I + 1].Text, Value).first;
    if (mentions(Value, Inner) || !same(It->second, Value))
      It->second = Term();
  }
}

static bool isDigits(StringRef Text, unsigned Radix) {
  return !Text.empty() && llvm::all_of(Text, [&](char C) {
    return llvm::hexDigitValue(C) < Radix;
  });
}

/// Null if \p Text is not a number.
static Term readNumber(StringRef Text, const SExpr &Where) {
  for (auto [Prefix, Bits] : {std::pair{"#b", 1}, {"#x", 4}})
    if (Text.starts_with(Prefix) && isDigits(Text.substr(2), 1 << Bits))
      return number(mpz_class(Text.substr(2).str(), 1 << Bits),
                    bitVectorSort((Text.size() - 2) * Bits, Where));
  int Sign = Text.consume_front("-") ? -1 : 1;
  if (isDigits(Text, 10))
    return integer(Sign * mpz_class(Text.str(), 10));
  auto [Whole, Fraction] = Text.split('.');
  if (!isDigits(Whole, 10) || !(Fraction.empty() || isDigits(Fraction, 10)))
    return {};
  mpq_class Value(mpz_class((Whole + Fraction).str(), 10),
                  mpz_class("1" + std::string(Fraction.size(), '0'), 10));
  Value.canonicalize();
  return number(Sign * Value, context().real_sort());
}

Term TermReader::readLeaf(const SExpr &E) {
  if (E.isList()) {
    StringRef Digits = E.size() == 3 ? E[1].symbol() : "";
    if (!Digits.consume_front("bv") || !isDigits(Digits, 10))
      E.fail("expected (_ bvVALUE WIDTH)");
    return number(mpz_class(Digits.str(), 10),
                  bitVectorSort(E[2].natural(), E));
  }
  if (E.isSymbol()) {
    if (auto It = Bound.find(E.Text); It != Bound.end() && !It->second.empty())
      return It->second.back();
    if (lookup(E.Text) || !Types.symbols(E.Text).empty())
      return apply(E, {});
    if (E.is("true") || E.is("false"))
      return boolean(E.is("true"));
    if (auto Label = Labels.find(E.Text); Label != Labels.end()) {
      if (Label->second.isNull())
        E.fail("'" + E.Text +
               "' names several terms, or one with bound variables");
      return Label->second;
    }
    if (E.is("RNE") || E.is("RNA") || E.is("RTZ") || E.is("RTP") || E.is("RTN"))
      return apply(E, {});
  }
  // Z3 also accepts -5, which is a symbol by the standard.
  if (E.isSymbol() || E.Type == SExpr::Kind::Number)
    if (Term Number = readNumber(E.Text, E); !Number.isNull())
      return Number;
  E.fail("'" + E.Text +
         (E.isSymbol() ? "' is not declared" : "' is not a term"));
}

Term TermReader::applyCompound(const SExpr &Head, Terms Operands) {
  if (Head.isForm("as") && Head.size() == 3 && Head[1].is("const") &&
      !readSort(Head[2]).is_datatype()) {
    z3::sort Sort = readSort(Head[2]);
    if (!Sort.is_array() || Operands.size() != 1)
      Head.fail("expected ((as const ARRAY-SORT) ELEMENT)");
    return z3::const_array(Sort.array_domain(),
                           coerce(Operands[0], Sort.array_range()));
  }
  if (Head.isForm("as") && Head.size() == 3)
    return applyName(Head[1], std::move(Operands), readSort(Head[2]));
  if (!Head.isForm("_"))
    Head.fail("expected the name of a function");
  // Z3 prints the constructor with its signature.
  if (Head.size() == 3 && Head[1].is("is"))
    return applyTester(boundName(Head[2]), Operands);
  std::vector<unsigned> Indices;
  for (const SExpr *Index : llvm::drop_begin(Head.Items, 1 + (Head.size() > 1)))
    Indices.push_back(Index->natural());
  return applyOperator(Head[1].symbol(), Indices, std::move(Operands));
}

Term TermReader::applyName(const SExpr &Name, Terms Operands,
                           const std::optional<z3::sort> &Result) {
  const Function *F = lookup(Name.symbol());
  // A selector may have the name of a predicate, or of an operator.
  try {
    if (Term Own =
            applyDatatypeSymbol(Types, Name.Text, Operands, Result, Name);
        !Own.isNull()) {
      if (!F || !llvm::equal(F->Params, Operands, [](auto &A, auto &B) {
            return z3::eq(A.get_sort(), B.get_sort());
          }))
        return Own;
      if (Own.op() == Z3_OP_DT_CONSTRUCTOR || Own.op() == Z3_OP_DT_ACCESSOR)
        Name.fail("'" + Name.Text + "' is declared twice for these arguments");
    }
  } catch (const std::invalid_argument &) {
    if (!F && !isBuiltinName(Name.Text))
      throw;
  }
  if (!F)
    return applyOperator(Name.Text, {}, std::move(Operands));
  if (Operands.size() != F->Params.size())
    throw std::length_error(("'" + Name.Text + "' takes " +
                             Twine(F->Params.size()) + " arguments, not " +
                             Twine(Operands.size()))
                                .str());
  for (auto [Operand, Param] : llvm::zip_equal(Operands, F->Params))
    Operand = coerce(Operand, Param.get_sort());
  return substitute(F->Body, F->Params, Operands);
}

Term TermReader::apply(const SExpr &E, Terms Operands) {
  const SExpr &Head = E.isList() && !E.isForm("as") ? E[0] : E;
  StringRef Name = Head.isList() ? Head[Head.size() > 1].Text : Head.symbol();
  try {
    Term Result = Head.isList()
                      ? applyCompound(Head, std::move(Operands))
                      : applyName(Head, std::move(Operands), std::nullopt);
    if (Result.isNull())
      Head.fail("'" + Name + "' is not a declared function or predicate");
    return Result;
  } catch (const std::length_error &Error) {
    E.fail(Error.what());
  } catch (const std::invalid_argument &Error) {
    E.fail("bad arguments for '" + Name + "': " + Error.what());
  } catch (const z3::exception &Error) {
    E.fail("bad arguments for '" + Name + "': " + Error.msg());
  }
}

/// A list whose parts are being read.
struct TermReader::Frame {
  const SExpr &E;
  /// The parts read so far. For a quantifier, its variables come first.
  Terms Parts;
};

static bool isQuantifier(const SExpr &E) {
  return E.isForm("forall") || E.isForm("exists");
}

const SExpr *TermReader::advanceMatch(Frame &F) {
  F.E.requireSize(3, "(match TERM ((PATTERN TERM)...))");
  if (F.Parts.empty())
    return &F.E[1];
  ArrayRef<const SExpr *> Cases = F.E[2].list();
  size_t Done = F.Parts.size() - 1;
  if (Done > 0)
    unbind(Pattern((*Cases[Done - 1])[0], F.Parts[0]).Names);
  if (Done == Cases.size())
    return nullptr;
  const SExpr &Case = *Cases[Done];
  Case.requireSize(2, "(PATTERN TERM)");
  Pattern Next(Case[0], F.Parts[0]);
  bind(Next.Names, Next.Values);
  return &Case[1];
}

/// The next part of \p F to read, or null if none is left.
const SExpr *TermReader::advance(Frame &F) {
  const SExpr &E = F.E;
  size_t Done = F.Parts.size();
  const SExpr *Operand = nullptr;
  if (E.isForm("let")) {
    E.requireSize(3, "(let ((NAME TERM)...) TERM)");
    if (Done < E[1].list().size()) {
      E[1][Done].requireSize(2, "(NAME TERM)");
      Operand = &E[1][Done][1];
    } else if (Done == E[1].size()) {
      bind(E[1].Items, F.Parts);
      Operand = &E[2];
    }
  } else if (isQuantifier(E)) {
    E.requireSize(3, "(" + E[0].Text + " ((NAME SORT)...) FORMULA)");
    if (Done == 0) {
      F.Parts = bindVariables(E[1]);
      Operand = &E[2];
    }
  } else if (E.isForm("match")) {
    Operand = advanceMatch(F);
  } else if (E.isForm("!") || E.isForm("as")) {
    bool IsConstructor = E.isForm("as") && E[1].isSymbol() &&
                         !Types.symbols(E[1].Text).empty() &&
                         Bound.lookup(E[1].Text).empty();
    Operand = Done == 0 && !IsConstructor ? &E[1] : nullptr;
  } else if (Done + 1 < E.size()) {
    Operand = &E[Done + 1];
  }
  return Operand;
}

Term TermReader::finish(Frame &F) {
  const SExpr &E = F.E;
  if (E.Items.empty())
    E.fail("'()' is not a term");
  if (E.isForm("!"))
    noteLabels(E, F.Parts.back());
  if (E.isForm("!"))
    return F.Parts.back();
  if (E.isForm("as") && !F.Parts.empty()) {
    try {
      return coerce(F.Parts.back(), readSort(E[2]));
    } catch (const std::invalid_argument &Error) {
      E.fail(Error.what());
    }
  }
  if (E.isForm("match"))
    return finishMatch(E, F.Parts[0], ArrayRef(F.Parts).drop_front());
  if (!E.isForm("let") && !isQuantifier(E))
    return apply(E, std::move(F.Parts));

  unbind(E[1].Items);
  Term Body = F.Parts.back();
  F.Parts.pop_back();
  if (!E.isForm("let") && !Body.is_bool())
    E[2].fail("the body of a quantifier must be a formula");
  if (E.isForm("let") || F.Parts.empty())
    return Body;
  return E.isForm("forall") ? z3::forall(toVector(F.Parts), Body)
                            : z3::exists(toVector(F.Parts), Body);
}

Term TermReader::readTerm(const SExpr &Root) {
  std::vector<Frame> Open;
  const SExpr *Next = &Root;
  while (true) {
    Term Done;
    if (!Next) {
      Done = finish(Open.back());
      Open.pop_back();
    } else if (Next->isList() && !Next->isForm("_")) {
      Open.push_back({*Next, {}});
    } else {
      Done = readLeaf(*Next);
    }
    if (Open.empty())
      return Done;
    if (!Done.isNull())
      Open.back().Parts.push_back(Done);
    Next = advance(Open.back());
  }
}

Term TermReader::readTerm(const SExpr &E, const z3::sort &Sort) {
  try {
    return coerce(readTerm(E), Sort);
  } catch (const std::invalid_argument &Error) {
    E.fail(Error.what());
  }
}

} // namespace hornbeam

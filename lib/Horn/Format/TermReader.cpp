//===- TermReader.cpp - From S-expressions to sorts and terms -------------===//

#include "TermReader.h"
#include "Operators.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using llvm::Twine;

namespace hornbeam {

static z3::sort bitVectorSort(size_t Width, const SExpr &Where) {
  constexpr unsigned MaxWidth = 1U << 16;
  if (Width == 0 || Width > MaxWidth)
    Where.fail("a bit-vector has 1 to " + Twine(MaxWidth) + " bits");
  return context().bv_sort(Width);
}

z3::sort TermReader::readSort(const SExpr &E) { return readSort(E, {}, 0); }

z3::sort TermReader::readSort(const SExpr &E, const SortArguments &Args,
                              unsigned Depth) {
  constexpr unsigned MaxDepth = 32;
  if (Depth > MaxDepth)
    E.fail("this sort is nested more than " + Twine(MaxDepth) + " deep");
  if (E.isForm("_") && E.size() == 3 && E[1].is("BitVec"))
    return bitVectorSort(E[2].natural(), E);
  if (E.isForm("Array")) {
    E.requireSize(3, "(Array INDEX ELEMENT)");
    z3::sort Index = readSort(E[1], Args, Depth + 1);
    return context().array_sort(Index, readSort(E[2], Args, Depth + 1));
  }
  for (const auto &[Name, Sort] : Args)
    if (E.is(Name))
      return Sort;
  if (E.is("Bool"))
    return context().bool_sort();
  if (E.is("Int"))
    return context().int_sort();
  if (E.is("Real"))
    return context().real_sort();

  StringRef Name = E.isList() ? E[E.isForm("_") ? 1 : 0].symbol() : E.symbol();
  const SExpr *Definition = SortDefinitions.lookup(Name);
  if (!Definition)
    E.fail("unknown sort '" + Name +
           "'; the sorts are Bool, Int, Real, Array and BitVec");
  const SExpr &Params = (*Definition)[2];
  if (Params.size() != (E.isList() ? E.size() - 1 : 0))
    E.fail("sort '" + Name + "' takes " + Twine(Params.size()) + " arguments");
  SortArguments Inner;
  for (size_t I = 0; I < Params.size(); ++I)
    Inner.emplace_back(Params[I].symbol(), readSort(E[I + 1], Args, Depth + 1));
  return readSort((*Definition)[3], Inner, Depth + 1);
}

void TermReader::defineSort(const SExpr &Command) {
  Command.requireSize(4, "(define-sort NAME (PARAMETER...) SORT)");
  SortArguments Placeholders;
  for (const SExpr *Param : Command[2].list())
    Placeholders.emplace_back(Param->symbol(), context().int_sort());
  readSort(Command[3], Placeholders, 0);
  if (llvm::is_contained({"Bool", "Int", "Real", "Array"},
                         Command[1].symbol()) ||
      !SortDefinitions.try_emplace(Command[1].Text, &Command).second)
    Command[1].fail("sort '" + Command[1].Text + "' is already defined");
}

void TermReader::defineFunction(const SExpr &Command) {
  Command.requireSize(5, "(define-fun NAME ((PARAMETER SORT)...) SORT TERM)");
  Terms Params = bindVariables(Command[2]);
  Term Body = readTerm(Command[4], readSort(Command[3]));
  unbind(Command[2]);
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
  bind(Declarations, Variables);
  return Variables;
}

void TermReader::bind(const SExpr &Bindings, ArrayRef<Term> Values) {
  llvm::StringSet<> Names;
  for (auto [Binding, Value] : llvm::zip_equal(Bindings.Items, Values)) {
    StringRef Name = (*Binding)[0].symbol();
    if (!Names.insert(Name).second)
      Binding->fail("'" + Name + "' is bound twice");
    Bound[Name].push_back(Value);
  }
}

void TermReader::unbind(const SExpr &Bindings) {
  for (const SExpr *Binding : Bindings.Items)
    Bound[(*Binding)[0].Text].pop_back();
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
    if (lookup(E.Text))
      return apply(E, {});
    if (E.is("true") || E.is("false"))
      return boolean(E.is("true"));
    if (E.is("RNE") || E.is("RNA") || E.is("RTZ") || E.is("RTP") || E.is("RTN"))
      return apply(E, {});
  }
  // Z3 also accepts -5, which is a symbol by the standard.
  if (E.isSymbol() || E.Type == SExpr::Kind::Number)
    if (Term Number = readNumber(E.Text, E); !Number.isNull())
      return Number;
  if (E.isSymbol())
    E.fail("'" + E.Text + "' is not declared");
  E.fail("'" + E.Text + "' is not a term");
}

Term TermReader::applyCompound(const SExpr &Head, Terms Operands) {
  if (Head.isForm("as") && Head.size() == 3 && Head[1].is("const")) {
    z3::sort Sort = readSort(Head[2]);
    if (!Sort.is_array() || Operands.size() != 1)
      Head.fail("expected ((as const ARRAY-SORT) ELEMENT)");
    return z3::const_array(Sort.array_domain(),
                           coerce(Operands[0], Sort.array_range()));
  }
  if (!Head.isForm("_"))
    Head.fail("expected the name of a function");
  std::vector<unsigned> Indices;
  for (const SExpr *Index : llvm::drop_begin(Head.Items, 1 + (Head.size() > 1)))
    Indices.push_back(Index->natural());
  return applyOperator(Head[1].symbol(), Indices, std::move(Operands));
}

Term TermReader::apply(const SExpr &E, Terms Operands) {
  const SExpr &Head = E.isList() ? E[0] : E;
  StringRef Name = Head.isList() ? Head[Head.size() > 1].Text : Head.symbol();
  try {
    Term Result;
    if (Head.isList()) {
      Result = applyCompound(Head, std::move(Operands));
    } else if (const Function *F = lookup(Name)) {
      if (Operands.size() != F->Params.size())
        E.fail("'" + Name + "' takes " + Twine(F->Params.size()) +
               " arguments, not " + Twine(Operands.size()));
      for (auto [Operand, Param] : llvm::zip_equal(Operands, F->Params))
        Operand = coerce(Operand, Param.get_sort());
      Result = substitute(F->Body, F->Params, Operands);
    } else {
      Result = applyOperator(Name, {}, std::move(Operands));
    }
    if (Result.isNull())
      Head.fail("'" + Name + "' is not a declared function or predicate");
    return Result;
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
      bind(E[1], F.Parts);
      Operand = &E[2];
    }
  } else if (isQuantifier(E)) {
    E.requireSize(3, "(" + E[0].Text + " ((NAME SORT)...) FORMULA)");
    if (Done == 0) {
      F.Parts = bindVariables(E[1]);
      Operand = &E[2];
    }
  } else if (E.isForm("!") || E.isForm("as")) {
    Operand = Done == 0 ? &E[1] : nullptr;
  } else if (Done + 1 < E.size()) {
    Operand = &E[Done + 1];
  }
  return Operand;
}

Term TermReader::finish(Frame &F) {
  const SExpr &E = F.E;
  if (E.Items.empty())
    E.fail("'()' is not a term");
  if (E.isForm("!") || E.isForm("as"))
    return F.Parts.back();
  if (!E.isForm("let") && !isQuantifier(E))
    return apply(E, std::move(F.Parts));

  unbind(E[1]);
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

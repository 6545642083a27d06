//===- CLPReader.cpp - Reading constraint logic programs ------------------===//

#include "Clausify.h"
#include "Operators.h"
#include "Prolog.h"
#include "hornbeam/Horn/Format/CLP.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/raw_ostream.h"
#include <map>
#include <set>

namespace hornbeam {
namespace {

using Kind = PrologTerm::Kind;

/// An integer term over a positive constant.
struct Fraction {
  Term Numerator;
  mpz_class Denominator = 1;

  Term over(const mpz_class &Multiple) const {
    return Multiple == Denominator
               ? Numerator
               : Term(integer(Multiple / Denominator) * Numerator);
  }
};

/// Its name in SMT-LIB; empty if \p Name is no comparison.
StringRef comparisonFor(StringRef Name) {
  Name.consume_front("#");
  if (llvm::is_contained({"=", "=:=", "==", "is"}, Name))
    return "=";
  if (llvm::is_contained({"\\=", "=\\=", "\\=="}, Name))
    return "distinct";
  if (Name == "=<")
    return "<=";
  return llvm::is_contained({"<", ">", "<=", ">="}, Name) ? Name : "";
}

class CLPReader {
public:
  System read(ArrayRef<PrologTerm> Sentences) {
    for (const PrologTerm &Sentence : Sentences)
      if (const PrologTerm *Head = headOf(Sentence))
        declare(*Head);
    for (const PrologTerm &Sentence : Sentences)
      readClause(Sentence);
    return std::move(Result);
  }

  /// The first call of each predicate that has no clause.
  std::vector<const PrologTerm *> Undefined;

private:
  /// Null for a query.
  static const PrologTerm *headOf(const PrologTerm &Sentence) {
    if (Sentence.is(":-", 1) || Sentence.is("?-", 1))
      return nullptr;
    const PrologTerm &Head = Sentence.is(":-", 2) ? Sentence.Args[0] : Sentence;
    return Head.is("false", 0) ? nullptr : &Head;
  }

  void declare(const PrologTerm &Head) {
    if (Head.Type != Kind::Compound || Head.is("true", 0) ||
        Head.is("fail", 0) ||
        (Head.Args.size() >= 2 && (Head.Name == "," || Head.Name == ";" ||
                                   !comparisonFor(Head.Name).empty())))
      Head.fail("not a Horn clause: the head must be one predicate, or false");
    if (Symbols.contains({Head.Name, Head.Args.size()}))
      return;
    // Prolog tells predicates apart by their arity, and SMT-LIB does not.
    std::string Name = Head.Name.str();
    std::replace(Name.begin(), Name.end(), '|', '_');
    while (isBuiltinName(Name) || !Names.insert(Name).second)
      Name += "/" + std::to_string(Head.Args.size());
    std::vector<z3::sort> Sorts(Head.Args.size(), context().int_sort());
    z3::func_decl Symbol = context().function(
        Name.c_str(), Sorts.size(), Sorts.data(), context().bool_sort());
    Symbols.emplace(std::pair(Head.Name, Head.Args.size()), Symbol);
    Predicates[Symbol.id()] = Result.addPredicate(makePredicate(Name, Sorts));
  }

  void readClause(const PrologTerm &Sentence) {
    Variables.clear();
    const PrologTerm *Head = headOf(Sentence);
    Term Conclusion = Head ? atom(*Head) : boolean(false);
    bool HasBody = Sentence.is(":-", 2) || (!Head && !Sentence.Args.empty());
    Term Body = HasBody ? goal(Sentence.Args.back()) : boolean(true);
    try {
      for (Clause &C : clausify(z3::implies(Body, Conclusion),
                                Result.Predicates, Predicates))
        Result.addClause(std::move(C));
    } catch (const std::invalid_argument &Error) {
      Sentence.fail(Error.what());
    }
  }

  Term goal(const PrologTerm &T) {
    if (T.Type != Kind::Compound)
      T.fail("expected a constraint or a predicate, found '" + T.Name + "'");
    if (T.is("true", 0) || T.is("false", 0) || T.is("fail", 0))
      return boolean(T.Name == "true");
    if (T.is("\\+", 1))
      return negation(goal(T.Args[0]));
    if (T.Name == "," || T.Name == ";") {
      Terms Parts;
      for (const PrologTerm &Part : T.Args)
        Parts.push_back(goal(Part));
      return T.Name == "," ? conjunction(Parts) : disjunction(Parts);
    }
    StringRef Comparison = T.Args.size() == 2 ? comparisonFor(T.Name) : "";
    if (Comparison.empty())
      return atom(T);
    Fraction Left = number(T.Args[0]), Right = number(T.Args[1]);
    mpz_class Common = lcm(Left.Denominator, Right.Denominator);
    return applyOperator(Comparison, {},
                         {Left.over(Common), Right.over(Common)});
  }

  Term atom(const PrologTerm &T) {
    if (!Symbols.contains({T.Name, T.Args.size()})) {
      // These would be Prolog's own, which are not empty.
      if (T.Name.empty() || !llvm::isAlpha(T.Name.front()) ||
          llvm::is_contained({"not", "call", "dif", "integer", "number",
                              "between", "write", "nl"},
                             T.Name))
        T.fail("'" + T.Name + "' is not supported as a goal");
      declare(T);
      Undefined.push_back(&T);
    }
    Terms Args;
    for (const PrologTerm &Arg : T.Args)
      Args.push_back(whole(Arg));
    return Symbols.at({T.Name, T.Args.size()})(toVector(Args));
  }

  Term whole(const PrologTerm &T) {
    Fraction Value = number(T);
    if (Value.Denominator != 1)
      T.fail("'/' may give a fraction, so it can stand only in a comparison");
    return Value.Numerator;
  }

  Fraction number(const PrologTerm &T) {
    if (T.Type == Kind::Number)
      return {integer(mpz_class(T.Name.str(), 10))};
    if (T.Type == Kind::Variable) {
      Term &Known = Variables[T.Name];
      if (Known.isNull() || T.Name == "_")
        Known = freshVariable(T.Name, context().int_sort());
      return {Known};
    }
    if (T.is("-", 1)) {
      Fraction Value = number(T.Args[0]);
      return {applyOperator("-", {}, {Value.Numerator}), Value.Denominator};
    }
    // The parser has negated what is subtracted.
    if (!T.Args.empty() && (T.Name == "+" || T.Name == "-"))
      return sum(T.Args);
    if (T.is("*", 2)) {
      Fraction Left = number(T.Args[0]), Right = number(T.Args[1]);
      return {Left.Numerator * Right.Numerator,
              Left.Denominator * Right.Denominator};
    }
    if (T.is("abs", 1))
      return {applyOperator("abs", {}, {whole(T.Args[0])})};
    if (T.Args.size() != 2 ||
        !llvm::is_contained({"/", "//", "div", "mod", "rem"}, T.Name))
      T.fail("'" + T.Name + "' is not a number; arguments must be integers");
    return division(T);
  }

  Fraction sum(ArrayRef<PrologTerm> Parts) {
    std::vector<Fraction> Values;
    mpz_class Common = 1;
    for (const PrologTerm &Part : Parts)
      Common = lcm(Common, Values.emplace_back(number(Part)).Denominator);
    Terms Numerators;
    for (const Fraction &Value : Values)
      Numerators.push_back(Value.over(Common));
    return {applyOperator("+", {}, Numerators), Common};
  }

  Fraction division(const PrologTerm &T) {
    Fraction Divisor = number(T.Args[1]);
    Term Constant = simplify(Divisor.Numerator);
    if (!Constant.is_numeral() || numberValue(Constant) == 0)
      T.fail("the divisor must be a constant other than 0");
    mpz_class By = numberValue(Constant).get_num();
    if (T.Name == "/") {
      Fraction Value = number(T.Args[0]);
      return {Value.over(Value.Denominator * Divisor.Denominator * sgn(By)),
              Value.Denominator * abs(By)};
    }
    Term Dividend = whole(T.Args[0]), Size = integer(abs(By));
    whole(T.Args[1]);
    Term Oriented = By < 0 ? Term(-Dividend) : Dividend;
    if (T.Name == "mod" && By > 0)
      return {z3::mod(Dividend, Size)};
    // `div` and `mod` round down; `//` and `rem` round towards zero.
    Term Quotient = Oriented / Size;
    if (T.Name == "//" || T.Name == "rem")
      Quotient = z3::ite(Oriented >= 0, Quotient, -(-Oriented / Size));
    return {T.Name == "div" || T.Name == "//"
                ? Quotient
                : Term(Dividend - integer(By) * Quotient)};
  }

  System Result;
  std::map<std::pair<StringRef, size_t>, z3::func_decl> Symbols;
  PredicateSymbols Predicates;
  std::set<std::string> Names;
  llvm::StringMap<Term> Variables;
};

} // namespace

llvm::Expected<System> readCLP(StringRef Text, StringRef FileName,
                               llvm::raw_ostream &Warnings) {
  System Result;
  if (llvm::Error E = readSource(Text, FileName, [&](StringRef Decoded) {
        std::vector<PrologTerm> Sentences = parseProlog(Decoded);
        if (Sentences.empty())
          throw InputError{Decoded.begin(), "the file has no clauses"};
        CLPReader Reader;
        Result = Reader.read(Sentences);
        for (const PrologTerm *Call : Reader.Undefined)
          Warnings << locate(Decoded, FileName, Call->Name.begin())
                   << ": warning: no clause defines " << Call->Name << '/'
                   << Call->Args.size() << ", so it never holds\n";
      }))
    return E;
  return Result;
}

} // namespace hornbeam

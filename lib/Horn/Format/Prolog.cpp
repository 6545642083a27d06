//===- Prolog.cpp - Prolog terms ------------------------------------------===//

#include "Prolog.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;

namespace hornbeam {
namespace {

using Kind = PrologTerm::Kind;
constexpr unsigned Sentence = 1200, Argument = 999, Tight = 200, MaxDepth = 500;

/// 0 if \p Name is no infix operator.
unsigned infixPriority(StringRef Name) {
  if (is_contained({"=", "\\=", "=:=", "=\\=", "==", "\\==", "<", ">", "=<",
                    "<=", ">=", "is", "#=", "#\\=", "#<", "#>", "#=<", "#>="},
                   Name))
    return 700;
  if (is_contained({"*", "/", "//", "mod", "rem", "div"}, Name))
    return 400;
  return StringSwitch<unsigned>(Name)
      .Case(":-", Sentence)
      .Case(";", 1100)
      .Case(",", 1000)
      .Case("+", 500)
      .Case("-", 500)
      .Default(0);
}

bool isSymbolChar(char C) { return StringRef("+-*/\\^<>=~:?@#&$").contains(C); }
bool isWordChar(char C) { return isAlnum(C) || C == '_' || (C & 0x80); }

class Parser {
public:
  explicit Parser(StringRef Text) : Rest(Text) { advance(); }

  std::vector<PrologTerm> run() {
    std::vector<PrologTerm> Sentences;
    while (!AtEnd) {
      // Declarations have a syntax of their own, and say nothing of the
      // clauses.
      if (isNext(":-") && isDeclaration()) {
        Rest = Rest.drop_until([](char C) { return C == '.'; });
        advance();
      } else {
        Sentences.push_back(parse(Sentence, 0));
      }
      expect(".");
    }
    return Sentences;
  }

private:
  bool isDeclaration() const {
    return is_contained({"use_module", "module", "dynamic", "discontiguous"},
                        Rest.ltrim().take_while(isWordChar));
  }

  void skipBlanks() {
    while (true) {
      Rest = Rest.ltrim();
      if (Rest.starts_with("%")) {
        Rest = Rest.drop_until([](char C) { return C == '\n' || C == '\r'; });
      } else if (Rest.starts_with("/*")) {
        size_t End = Rest.find("*/", 2);
        if (End == StringRef::npos)
          throw InputError{Rest.begin(), "the file ends inside this comment"};
        Rest = Rest.drop_front(End + 2);
      } else {
        return;
      }
    }
  }

  /// `A=-1` is no Prolog, but its meaning is plain.
  StringRef symbol() const {
    StringRef Run = Rest.take_while(isSymbolChar);
    for (StringRef Prefix = Run; !Prefix.empty(); Prefix = Prefix.drop_back())
      if (infixPriority(Prefix) || Prefix == "\\+" || Prefix == "?-")
        return Run.drop_front(Prefix.size()).ltrim("+-").empty() ? Prefix : Run;
    return Run;
  }

  void advance() {
    skipBlanks();
    AtEnd = Rest.empty();
    IsQuoted = Rest.starts_with("'");
    if (AtEnd) {
      Token = Rest;
    } else if (IsQuoted) {
      size_t End = Rest.find_first_of(StringRef("'\n\0", 3), 1);
      if (End == StringRef::npos || Rest[End] != '\'')
        throw InputError{Rest.begin(), "this quoted name is not closed"};
      Token = Rest.slice(1, End);
    } else if (isWordChar(Rest.front())) {
      Token = Rest.take_while(isWordChar);
    } else if (isSymbolChar(Rest.front())) {
      Token = symbol();
    } else if (StringRef("(){},;.").contains(Rest.front())) {
      Token = Rest.take_front();
    } else {
      failOnByte(Rest.begin());
    }
    Rest = Rest.drop_front(Token.size() + (IsQuoted ? 2 : 0));
  }

  bool isNext(StringRef Text) const { return !IsQuoted && Token == Text; }

  [[noreturn]] void unexpected(const Twine &Wanted) const {
    throw InputError{Token.begin(),
                     ("expected " + Wanted + ", found " +
                      (AtEnd ? "the end of the file" : "'" + Token.str() + "'"))
                         .str()};
  }

  void expect(StringRef Text) {
    if (!isNext(Text))
      unexpected("'" + Text + "'");
    advance();
  }

  PrologTerm parse(unsigned MaxPriority, unsigned Depth) {
    PrologTerm Left = parsePrimary(Depth);
    bool IsChain = false;
    for (unsigned Priority = 0; !IsQuoted &&
                                (Priority = infixPriority(Token)) &&
                                Priority <= MaxPriority;) {
      StringRef Operator = Token;
      advance();
      PrologTerm Right = parse(Priority - 1, Depth + 1);
      bool IsSum = Priority == infixPriority("+");
      if (Operator == "-")
        Right = {Kind::Compound, Operator, {std::move(Right)}};
      if (!IsChain || infixPriority(Left.Name) != Priority ||
          !(IsSum || Operator == "," || Operator == ";")) {
        PrologTerm First = std::exchange(Left, {Kind::Compound, Operator, {}});
        Left.Args.push_back(std::move(First));
        requireShallow(++Depth);
      }
      Left.Args.push_back(std::move(Right));
      IsChain = true;
    }
    return Left;
  }

  void requireShallow(unsigned Depth) const {
    if (Depth > MaxDepth)
      throw InputError{Token.begin(),
                       "terms nest more than " + utostr(MaxDepth) + " deep"};
  }

  PrologTerm parsePrimary(unsigned Depth) {
    requireShallow(Depth);
    if (isNext("(") || isNext("{")) {
      StringRef Closer = isNext("(") ? ")" : "}";
      advance();
      PrologTerm Inner = parse(Sentence, Depth + 1);
      expect(Closer);
      return Inner;
    }
    PrologTerm Result{Kind::Compound, Token, {}};
    unsigned OperandPriority = isNext("-") || isNext("+")     ? Tight
                               : isNext("\\+")                ? 900
                               : isNext(":-") || isNext("?-") ? Sentence - 1
                                                              : 0;
    if (OperandPriority != 0) {
      advance();
      Result.Args.push_back(parse(OperandPriority, Depth + 1));
      return Result;
    }
    if (!IsQuoted && (AtEnd || !isWordChar(Token.front())))
      unexpected("a term");
    if (!IsQuoted && isDigit(Token.front())) {
      if (!all_of(Token, isDigit) ||
          (Rest.size() > 1 && Rest[0] == '.' && isDigit(Rest[1])))
        Result.fail("numbers must be decimal integers; write 1/2 for a half");
      Result.Type = Kind::Number;
    } else if (!IsQuoted && (isUpper(Token.front()) || Token.front() == '_')) {
      Result.Type = Kind::Variable;
    }
    advance();
    if (Result.Type != Kind::Compound || !isNext("("))
      return Result;
    do {
      advance();
      Result.Args.push_back(parse(Argument, Depth + 1));
    } while (isNext(","));
    expect(")");
    return Result;
  }

  StringRef Rest, Token;
  bool AtEnd = false, IsQuoted = false;
};

} // namespace

std::vector<PrologTerm> parseProlog(StringRef Text) {
  return Parser(Text).run();
}

} // namespace hornbeam

//===- SExpr.cpp - S-expressions with source positions --------------------===//

#include "SExpr.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {

void SExpr::fail(const Twine &Cause) const {
  throw InputError{Text.begin(), Cause.str()};
}

ArrayRef<const SExpr *> SExpr::list() const {
  if (!isList())
    fail("expected a list in parentheses, found '" + Text + "'");
  return Items;
}

const SExpr &SExpr::operator[](size_t Index) const {
  if (Index >= list().size())
    fail("this list is too short");
  return *Items[Index];
}

StringRef SExpr::symbol() const {
  if (!isSymbol())
    fail("expected a symbol, found '" + Text + "'");
  return Text;
}

unsigned SExpr::natural() const {
  unsigned Value = 0;
  if (Type != Kind::Number || Text.getAsInteger(10, Value))
    fail("expected a small natural number, found '" + Text + "'");
  return Value;
}

void SExpr::requireSize(size_t Size, const Twine &Usage) const {
  if (list().size() != Size)
    fail("expected " + Usage);
}

namespace {

/// Z3 walks some terms by recursion. At this depth, that still fits the stack.
constexpr size_t MaxNesting = 250000;

class Parser {
public:
  Parser(StringRef Text, std::deque<SExpr> &Arena) : Rest(Text), Arena(Arena) {}

  const SExpr &parse() {
    std::vector<SExpr *> Open{make(SExpr::Kind::List, Rest.take_front(0))};
    while (skipBlanks()) {
      if (Rest.front() == ')') {
        if (Open.size() == 1)
          fail("this ')' closes nothing");
        Open.pop_back();
        take(1);
        continue;
      }
      SExpr *Next =
          Rest.front() == '(' ? make(SExpr::Kind::List, take(1)) : parseAtom();
      Open.back()->Items.push_back(Next);
      if (Next->isList())
        Open.push_back(Next);
      if (Open.size() > MaxNesting + 1)
        Next->fail("parentheses nest more than " + Twine(MaxNesting) + " deep");
    }
    if (Open.size() > 1)
      Open[1]->fail("the file ends before this '(' is closed");
    return *Open.front();
  }

private:
  bool skipBlanks() {
    while ((Rest = Rest.ltrim()).starts_with(";"))
      Rest = Rest.drop_until([](char C) { return C == '\n' || C == '\r'; });
    return !Rest.empty();
  }

  SExpr *parseAtom() {
    if (Rest.front() == '|') {
      SExpr *Symbol = make(SExpr::Kind::Symbol, takeQuoted("symbol"));
      Symbol->IsQuotedWord = isReservedWord(Symbol->Text);
      return Symbol;
    }
    if (Rest.front() == '"') {
      StringRef Text = takeQuoted("string");
      while (Rest.starts_with("\"")) // A doubled quote continues the string.
        Text = {Text.begin(),
                size_t(takeQuoted("string").end() - Text.begin())};
      return make(SExpr::Kind::String, Text);
    }
    StringRef Text = take(Rest.find_if([](char C) {
      return static_cast<unsigned char>(C) <= ' ' ||
             StringRef("()|\";").contains(C);
    }));
    if (Text.empty())
      failOnByte(Rest.begin());
    if (isDigit(Text.front()) || Text.front() == '#')
      return make(SExpr::Kind::Number, Text);
    return make(
        Text.front() == ':' ? SExpr::Kind::Keyword : SExpr::Kind::Symbol, Text);
  }

  StringRef takeQuoted(const char *What) {
    size_t End = Rest.find(Rest.front(), 1);
    if (End == StringRef::npos)
      fail(Twine("the file ends inside this quoted ") + What);
    StringRef Text = Rest.slice(1, End);
    if (Text.contains('\0'))
      fail(Twine("this quoted ") + What + " contains a zero byte");
    take(End + 1);
    return Text;
  }

  StringRef take(size_t Count) {
    StringRef Taken = Rest.take_front(Count);
    Rest = Rest.drop_front(Taken.size());
    return Taken;
  }

  SExpr *make(SExpr::Kind Type, StringRef Text) {
    return &Arena.emplace_back(SExpr{Type, Text, {}});
  }

  [[noreturn]] void fail(const Twine &Cause) const {
    throw InputError{Rest.begin(), Cause.str()};
  }

  StringRef Rest;
  std::deque<SExpr> &Arena;
};

} // namespace

bool isReservedWord(StringRef Name) {
  // The other commands have a hyphen, so they are always printed between bars.
  return is_contained({"!",       "_",           "as",      "exists", "forall",
                       "lambda",  "let",         "match",   "par",    "BINARY",
                       "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING", "assert",
                       "echo",    "exit",        "pop",     "push",   "reset"},
                      Name);
}

const SExpr &parseForms(StringRef Text, std::deque<SExpr> &Arena) {
  return Parser(Text, Arena).parse();
}

Error readForms(StringRef Text, StringRef FileName,
                function_ref<void(const SExpr &)> Consume) {
  return readSource(Text, FileName, [&](StringRef Decoded) {
    std::deque<SExpr> Arena;
    Consume(parseForms(Decoded, Arena));
  });
}

} // namespace hornbeam

//===- Tokens.cpp - C as tokens that know their places --------------------===//

#include "Tokens.h"
#include "hornbeam/Support/Escapes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace hornbeam::cbmc {

std::string Place::path() const {
  return unescape(File.substr(1, File.size() - 2));
}

std::string Place::str() const { return path() + ":" + utostr(Line); }

static bool isInName(char C) {
  return isAlnum(C) || C == '_' || C == '$' || !isASCII(C);
}

bool Token::isName() const {
  return !Text.empty() && !isDigit(Text.front()) && all_of(Text, isInName);
}

/// Of the white space, comment or line splice that \p Text starts with.
static size_t gapLength(StringRef Text) {
  if (Text.starts_with("//"))
    return std::min(Text.find('\n'), Text.size());
  if (Text.starts_with("/*"))
    return std::min(Text.find("*/", 2), Text.size() - 2) + 2;
  if (Text.front() != '\\')
    return Text.front() == '\n'
               ? 1
               : Text.take_while([](char C) { return C != '\n' && isSpace(C); })
                     .size();
  for (StringRef Splice : {"\\\n", "\\\r\n"})
    if (Text.starts_with(Splice))
      return Splice.size();
  return 0;
}

/// One that is not closed ends with its line.
static size_t literalLength(StringRef Text) {
  size_t End = 1;
  while (End < Text.size() && Text[End] != Text.front() && Text[End] != '\n')
    End += Text[End] == '\\' ? 2 : 1;
  return std::min(End, Text.size()) +
         Text.substr(End).starts_with(Text.front());
}

static size_t numberLength(StringRef Text) {
  auto GoesOn = [&](size_t At) {
    bool IsSign = Text[At] == '+' || Text[At] == '-';
    return IsSign ? StringRef("eEpP").contains(Text[At - 1])
                  : isInName(Text[At]) || Text[At] == '.' || Text[At] == '\'';
  };
  size_t End = 1;
  while (End < Text.size() && GoesOn(End))
    ++End;
  return End;
}

static size_t tokenLength(StringRef Text) {
  constexpr StringLiteral LongestFirst[] = {
      "<==>", "==>", "<<=", ">>=", "...", "->", "++", "--", "<<", ">>",
      "<=",   ">=",  "==",  "!=",  "&&",  "||", "+=", "-=", "*=", "/=",
      "%=",   "&=",  "|=",  "^=",  "::",  "<:", ":>", "<%", "%>"};
  if (StringRef Digit = Text.substr(Text.front() == '.', 1);
      !Digit.empty() && isDigit(Digit.front()))
    return numberLength(Text);
  StringRef Name = Text.take_while(isInName), Rest = Text.substr(Name.size());
  if ((Rest.starts_with("\"") || Rest.starts_with("'")) &&
      is_contained({"", "L", "u", "U", "u8"}, Name))
    return Name.size() + literalLength(Rest);
  if (!Name.empty())
    return Name.size();
  for (StringRef Punctuator : LongestFirst)
    if (Text.front() == Punctuator.front() && Text.starts_with(Punctuator))
      return Punctuator.size();
  return 1;
}

Tokens splitTokens(StringRef Text, Place Start) {
  Tokens All;
  bool StartsLine = true;
  for (Place At = Start; !Text.empty();) {
    size_t Gap = gapLength(Text);
    StringRef Next = Text.take_front(Gap > 0 ? Gap : tokenLength(Text));
    if (Gap == 0)
      All.push_back({Next, At, "", std::exchange(StartsLine, false)});
    StartsLine |= Next == "\n";
    for (char C : Next) {
      At.Line += C == '\n';
      At.Column = C == '\n' ? 1 : At.Column + 1;
    }
    Text = Text.drop_front(Next.size());
  }
  return All;
}

void forEachLine(StringRef Preprocessed,
                 function_ref<void(StringRef, const Place &)> Visit) {
  Place At;
  for (StringRef Line : split(Preprocessed, '\n')) {
    StringRef Marker = Line;
    if (Marker.consume_front("# ") && !Marker.consumeInteger(10, At.Line)) {
      size_t End = Marker.rfind('"') + 1;
      At.File = Marker.take_front(End).ltrim();
      At.IsSystem = Marker.substr(End).contains('3');
      continue;
    }
    Visit(Line, At);
    ++At.Line;
  }
}

/// Whether two tokens stay two if nothing is between them.
static bool canTouch(StringRef Left, StringRef Right) {
  return any_of(ArrayRef{Left, Right}, [](StringRef Each) {
    return Each.size() == 1 && StringRef("()[]{},;").contains(Each);
  });
}

std::string layOut(const Tokens &All) {
  std::string Text;
  raw_string_ostream OS(Text);
  Place Cursor;
  StringRef Previous;
  for (const Token &Next : All) {
    const Place &At = Next.At;
    // A marker takes the cursor back, as all of a macro is at one column.
    if (!Next.Pragmas.empty() || At.File != Cursor.File ||
        At.Line != Cursor.Line ||
        At.Column < Cursor.Column + !canTouch(Previous, Next.Text)) {
      OS << '\n';
      for (StringRef Line : split(Next.Pragmas, '\n'))
        if (Line.ltrim().starts_with("#") && !Line.starts_with("# "))
          OS << Line << '\n';
      OS << "# " << At.Line;
      if (At.File != Cursor.File || At.IsSystem != Cursor.IsSystem)
        OS << ' ' << At.File << (At.IsSystem ? " 3" : "");
      OS << '\n';
      Cursor.Column = 1;
    }
    OS.indent(At.Column - Cursor.Column) << Next.Text;
    Cursor = At;
    Cursor.Column += Next.Text.size();
    Previous = Next.Text;
  }
  return Text + '\n';
}

} // namespace hornbeam::cbmc

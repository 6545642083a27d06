//===- Shell.cpp - Command lines as a shell reads them --------------------===//

#include "hornbeam/Support/Shell.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {
namespace {

class Splitter {
public:
  Splitter(StringRef Text, StringRef Operators)
      : Rest(Text), Operators(Operators) {}

  Expected<ShellLine> run() {
    Line.Commands.emplace_back();
    while (!Rest.empty())
      if (Error E = step())
        return E;
    endWord();
    std::erase_if(Line.Commands, [](auto &Words) { return Words.empty(); });
    return std::move(Line);
  }

private:
  char take() { return std::exchange(Rest, Rest.drop_front()).front(); }

  Error step() {
    if (Rest.consume_front("\\\n"))
      return Error::success();
    char C = take();
    if (Operators.contains(C)) {
      operate(C);
    } else if (isSpace(C)) {
      endWord();
    } else if (C == '#' && !IsInWord && !Operators.empty()) {
      Rest = Rest.substr(Rest.find('\n'));
    } else {
      IsInWord = true;
      if (C == '\'' || C == '"')
        return readQuoted(C);
      if (C == '\\' && !Rest.empty())
        Word += take();
      else
        addLive(C);
    }
    return Error::success();
  }

  Error readQuoted(char Quote) {
    while (!Rest.empty()) {
      if (Quote == '"' && Rest.consume_front("\\\n"))
        continue;
      char C = take();
      if (C == Quote)
        return Error::success();
      if (Quote == '\'')
        Word += C;
      else if (C == '\\' && Rest.find_first_of("$`\"\\") == 0)
        Word += take();
      else
        addLive(C);
    }
    return createStringError("a quote (" + Twine(Quote) + ") is not closed");
  }

  /// For a character that is not protected from expansion.
  void addLive(char C) {
    bool StartsName =
        !Rest.empty() && (isAlnum(Rest[0]) || Rest.find_first_of("_({") == 0);
    Expands |= C == '`' || (C == '$' && StartsName);
    Word += C;
  }

  void operate(char C) {
    bool Redirects = C == '<' || C == '>';
    if (Redirects && all_of(Word, isDigit)) // The 2 of `2>&1`.
      IsInWord = false;
    endWord();
    if (Redirects)
      Rest.consume_front("&");
    else
      Line.Commands.emplace_back();
    IsRedirection = Redirects;
  }

  void endWord() {
    if (IsInWord && !std::exchange(IsRedirection, false)) {
      Line.Commands.back().push_back(Word);
      if (Expands)
        Line.Unexpanded.push_back(Word);
    }
    Word.clear();
    IsInWord = Expands = false;
  }

  StringRef Rest, Operators;
  ShellLine Line;
  std::string Word;
  bool IsInWord = false, Expands = false, IsRedirection = false;
};

} // namespace

Expected<ShellLine> splitShellLine(StringRef Line) {
  return Splitter(Line, ";&|<>\n").run();
}

Expected<std::vector<std::string>> splitWords(StringRef Text) {
  Expected<ShellLine> Line = Splitter(Text, "").run();
  if (!Line)
    return Line.takeError();
  Line->Commands.resize(1);
  return std::move(Line->Commands.front());
}

} // namespace hornbeam

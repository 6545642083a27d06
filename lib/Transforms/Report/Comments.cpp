//===- Comments.cpp - Code and comments, told apart -----------------------===//

#include "Report/Comments.h"

using namespace llvm;

namespace hornbeam {

namespace {

/// Splits the lines of a file in turn, since a comment or a literal may go on.
class Splitter {
public:
  SplitLine split(StringRef Rest) {
    SplitLine Line;
    bool GoesOn = Rest.ends_with("\\");
    if (IsInBlock && Rest.empty())
      Line.Comments.emplace_back();
    while (!Rest.empty()) {
      size_t Before = Rest.size();
      if (IsInBlock || (!Quote && Rest.consume_front("/*"))) {
        auto [Text, After] = Rest.split("*/");
        // Only the first line of a comment can be addressed to Hornbeam.
        Line.Comments.push_back(IsInBlock ? "" : Text.str());
        IsInBlock = !Rest.contains("*/");
        Rest = After;
      } else if (!Quote && Rest.consume_front("//")) {
        Line.Comments.push_back(std::exchange(Rest, "").str());
      } else {
        Line.Code += takeCode(Rest);
        continue;
      }
      Line.Code.append(Before - Rest.size(), ' ');
    }
    if (!GoesOn)
      Quote.reset();
    return Line;
  }

private:
  /// One character, or an escape.
  StringRef takeCode(StringRef &Rest) {
    char First = Rest.front();
    StringRef Taken = Rest.take_front(Quote && First == '\\' ? 2 : 1);
    Rest = Rest.drop_front(Taken.size());
    if (Quote == First)
      Quote.reset();
    else if (!Quote && (First == '"' || First == '\''))
      Quote = First;
    return Taken;
  }

  bool IsInBlock = false;
  std::optional<char> Quote;
};

} // namespace

const SplitLine *SplitSource::line(const std::string &File, unsigned Number) {
  auto [Entry, IsNew] = Files.try_emplace(File);
  std::vector<SplitLine> &Lines = Entry->second;
  if (Splitter Reader; IsNew)
    for (StringRef Line : Source.lines(File))
      Lines.push_back(Reader.split(Line));
  return Number > 0 && Number <= Lines.size() ? &Lines[Number - 1] : nullptr;
}

} // namespace hornbeam

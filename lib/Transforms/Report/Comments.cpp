//===- Comments.cpp - Code and comments, told apart -----------------------===//

#include "Report/Comments.h"

using namespace llvm;

namespace hornbeam {

/// The length of the literal, or else of the character, that starts \p Text.
static size_t tokenLength(StringRef Text) {
  char First = Text.front();
  if (First != '"' && First != '\'')
    return 1;
  for (size_t At = 1; At < Text.size(); At += Text[At] == '\\' ? 2 : 1)
    if (Text[At] == First)
      return At + 1;
  return 1;
}

/// \p IsInBlock says whether a block comment is open, before and after.
static SplitLine splitLine(StringRef Rest, bool &IsInBlock) {
  SplitLine Line;
  while (!Rest.empty()) {
    size_t Before = Rest.size();
    if (IsInBlock || Rest.consume_front("/*")) {
      IsInBlock = !Rest.contains("*/");
      Line.Comments.push_back(Rest.split("*/").first.str());
      Rest = Rest.split("*/").second;
    } else if (Rest.consume_front("//")) {
      Line.Comments.push_back(std::exchange(Rest, "").str());
    } else {
      size_t Length = tokenLength(Rest);
      Line.Code += Rest.take_front(Length);
      Rest = Rest.drop_front(Length);
      continue;
    }
    Line.Code.append(Before - Rest.size(), ' ');
  }
  return Line;
}

const SplitLine *SplitSource::line(const std::string &File, unsigned Number) {
  auto [Entry, IsNew] = Files.try_emplace(File);
  std::vector<SplitLine> &Lines = Entry->second;
  if (bool IsInBlock = false; IsNew)
    for (StringRef Line : Source.lines(File))
      Lines.push_back(splitLine(Line, IsInBlock));
  return Number > 0 && Number <= Lines.size() ? &Lines[Number - 1] : nullptr;
}

} // namespace hornbeam

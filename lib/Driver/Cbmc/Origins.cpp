//===- Origins.cpp - Where preprocessed tokens come from ------------------===//
//
// The preprocessor keeps lines but not columns. They come back by matching each
// line of its output with the source, in which any name may be a macro. A wrong
// match moves a diagnostic, and changes no meaning.
//
//===----------------------------------------------------------------------===//

#include "Tokens.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace hornbeam::cbmc {
namespace {

int nesting(const Token &T) { return (T.Text == "(") - (T.Text == ")"); }

/// Matches one line of output with the source, from that line's first token on.
class Matcher {
public:
  Matcher(ArrayRef<Token> Source, MutableArrayRef<Token> Output)
      : Source(Source), Output(Output) {}

  /// Moves the output from \p To on to its places, if it matches from \p From
  /// on.
  bool match(size_t From, size_t To) {
    // Beyond this, a line keeps the places that the preprocessor gave it.
    constexpr size_t MaxTries = 20000;
    if (To == Output.size() &&
        (From == Source.size() || Source[From].StartsLine))
      return true;
    if (From == Source.size() || Tried.size() > MaxTries ||
        !Tried.insert({From, To}).second)
      return false;
    if (To < Output.size() && Source[From].Text == Output[To].Text &&
        expandsTo(From, From + 1, To, To + 1))
      return true;
    return Source[From].isName() &&
           (matchMacro(From, endOfArguments(From + 1), To) ||
            matchMacro(From, From + 1, To));
  }

private:
  size_t endOfArguments(size_t Next) const {
    if (Next == Source.size() || Source[Next].Text != "(")
      return Next;
    int Depth = 0;
    do
      Depth += nesting(Source[Next++]);
    while (Depth > 0 && Next < Source.size());
    return Next;
  }

  /// A macro may have become any tokens whose parentheses are balanced.
  bool matchMacro(size_t Name, size_t After, size_t To) {
    int Depth = 0;
    for (size_t End = To; Depth >= 0; Depth += nesting(Output[End++])) {
      if (Depth == 0 && End > To && expandsTo(Name, After, To, End))
        return true;
      if (End == Output.size())
        break;
    }
    return match(After, To);
  }

  bool expandsTo(size_t From, size_t After, size_t To, size_t End) {
    if (!match(After, End))
      return false;
    for (Token &Each : Output.slice(To, End - To)) {
      Each.At.Line = Source[From].At.Line;
      Each.At.Column = Source[From].At.Column;
    }
    return true;
  }

  ArrayRef<Token> Source;
  MutableArrayRef<Token> Output;
  SmallDenseSet<std::pair<unsigned, unsigned>, 32> Tried;
};

} // namespace

ArrayRef<Token> TokenReader::sourceFrom(const Place &At) {
  auto [Entry, IsNew] = Sources.try_emplace(At.File);
  Source &File = Entry->second;
  if (IsNew) {
    File.Text = expectedToStdOptional(readFile(pathFrom(Folder, At.path())))
                    .value_or("");
    File.All = splitTokens(File.Text);
  }
  auto IsEarlier = [&](const Token &T) { return T.At.Line < At.Line; };
  return ArrayRef(File.All).drop_front(partition_point(File.All, IsEarlier) -
                                       File.All.begin());
}

Tokens TokenReader::read(StringRef Preprocessed) {
  Tokens All;
  Token Last;
  forEachLine(Preprocessed, [&](StringRef Line, const Place &At) {
    Last.At = At;
    if (Line.ltrim().starts_with("#")) {
      const char *Start = (Last.Pragmas.empty() ? Line : Last.Pragmas).begin();
      Last.Pragmas = StringRef(Start, Line.end() - Start);
      return;
    }
    Tokens Own = splitTokens(Line, At);
    if (Own.empty())
      return;
    if (!At.IsSystem)
      Matcher(sourceFrom(At), Own).match(0, 0);
    Own.front().Pragmas = std::exchange(Last.Pragmas, "");
    append_range(All, Own);
  });
  All.push_back(Last);
  return All;
}

} // namespace hornbeam::cbmc

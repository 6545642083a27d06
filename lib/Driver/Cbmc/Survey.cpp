//===- Survey.cpp - The names and pragmas of CBMC's in a file -------------===//

#include "Survey.h"
#include "Tokens.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/ArrayRef.h"
#include <set>

using namespace llvm;

namespace hornbeam::cbmc {
namespace {

/// For those that are left after preprocessing.
bool isSupported(StringRef Name) {
  return !Name.consume_front("__CPROVER_") ||
         Name.starts_with("uninterpreted_") ||
         Name.starts_with("file_local_") ||
         is_contained({"assume", "same_object", "POINTER_OBJECT",
                       "POINTER_OFFSET", "OBJECT_SIZE", "havoc_object",
                       "havoc_slice", "r_ok", "size_t", "ssize_t", "bool",
                       "forall", "exists"},
                      Name);
}

bool isCheck(StringRef Name) {
  return is_contained({"bounds", "pointer", "signed-overflow", "div-by-zero",
                       "undefined-shift", "conversion", "unsigned-overflow",
                       "pointer-overflow", "pointer-primitive",
                       "float-overflow", "float-div-by-zero", "nan",
                       "enum-range", "memory-leak", "memory-cleanup"},
                      Name);
}

class Survey {
public:
  void read(StringRef Line, const Place &At) {
    if (Line.ltrim().starts_with("#")) {
      Tokens Words = splitTokens(Line);
      if (Words.size() > 2 && Words[1].Text == "pragma" &&
          Words[2].Text == "CPROVER" &&
          !readPragma(ArrayRef(Words).drop_front(3)))
        fail(At, "'" + Line.trim() + "'");
      return;
    }
    if (!Line.trim().empty())
      noteUnchecked(At);
    if (!Line.contains("__CPROVER_"))
      return;
    for (const Token &Word : splitTokens(Line))
      if (!isSupported(Word.Text))
        fail(At, "'" + Word.Text + "'");
  }

  std::string describeUnchecked(StringRef Folder) const {
    std::string Text;
    for (const Stretch &Each : Unchecked)
      for (StringRef Check : Each.Checks) {
        std::string Path = pathFrom(Folder, Each.Start.path());
        Text += (Check + " " + Twine(Each.Start.Line) + " " +
                 Twine(Each.LastLine) + " " + Path + "\n")
                    .str();
      }
    return Text;
  }

  /// The first, if there is any.
  std::string Problem;

private:
  void fail(const Place &At, const Twine &What) {
    if (Problem.empty())
      Problem = (At.str() + ": CBMC's " + What + " is not supported").str();
  }

  bool readPragma(ArrayRef<Token> Words) {
    if (Words.size() < 2 || Words[0].Text != "check")
      return false;
    StringRef Verb = Words[1].Text;
    IsStretchOpen = false;
    if (Words.size() == 2) {
      if (Verb == "push")
        Disabled.push_back(Disabled.back());
      else if (Verb == "pop" && Disabled.size() > 1)
        Disabled.pop_back();
      else
        return false;
      return true;
    }
    StringRef Check = Words[2].Text.trim('"');
    if (Verb == "disable")
      Disabled.back().insert(Check);
    else
      Disabled.back().erase(Check);
    return Words.size() == 3 && isCheck(Check) &&
           (Verb == "disable" || Verb == "enable");
  }

  void noteUnchecked(const Place &At) {
    if (Disabled.back().empty())
      return;
    if (!std::exchange(IsStretchOpen, true) ||
        Unchecked.back().Start.File != At.File)
      Unchecked.push_back({At, 0, Disabled.back()});
    Unchecked.back().LastLine = At.Line;
  }

  /// One entry for each `push`, after the first.
  std::vector<std::set<StringRef>> Disabled{1};
  struct Stretch {
    Place Start;
    unsigned LastLine;
    std::set<StringRef> Checks;
  };
  std::vector<Stretch> Unchecked;
  bool IsStretchOpen = false;
};

} // namespace

Expected<std::string> survey(StringRef Preprocessed, StringRef Folder) {
  Survey Found;
  forEachLine(Preprocessed,
              [&](StringRef Line, const Place &At) { Found.read(Line, At); });
  if (!Found.Problem.empty())
    return createStringError(Found.Problem);
  return Found.describeUnchecked(Folder);
}

} // namespace hornbeam::cbmc

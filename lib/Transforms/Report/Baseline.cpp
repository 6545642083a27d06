//===- Baseline.cpp - The findings of an earlier report -------------------===//

#include "Report/Baseline.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace hornbeam {

/// The version of the way in which an identity is made.
constexpr StringLiteral IdentityPrefix = "1:";

static std::string withoutSpaces(StringRef Text) {
  std::string Kept = toUnicode(Text);
  std::erase_if(Kept, isSpace);
  return Kept;
}

/// All that a report of release 0.1 can say of a finding, but for its line.
static std::string outline(StringRef File, StringRef Function, StringRef Kind,
                           StringRef Condition) {
  return join_items('\n', toUnicode(sys::path::filename(File)),
                    toUnicode(Function), Kind, withoutSpaces(Condition));
}

static std::string outline(const Property &P) {
  return outline(P.Where.File, P.Where.Function, kindName(P.Kind), P.Condition);
}

std::string identify(const Property &P, SplitSource &Source) {
  const SplitLine *Line = Source.line(P.Where.File, P.Where.Line);
  StringRef Code = Line ? StringRef(Line->Code) : "";
  size_t Cut = P.Where.Column > 0 ? P.Where.Column - 1 : 0;
  return IdentityPrefix.str() +
         utohexstr(xxh3_64bits(join_items('\n', outline(P),
                                          withoutSpaces(Code.take_front(Cut)),
                                          withoutSpaces(Code.substr(Cut)))),
                   /*LowerCase=*/true, /*Width=*/16);
}

namespace {

struct Entry {
  std::string Key;
  Outcome Verdict = Outcome::Proved;
};

bool fromJSON(const json::Value &Record, Entry &Read, json::Path At) {
  std::string File, Function, Kind, Verdict, Condition;
  json::ObjectMapper Fields(Record, At);
  if (!Fields || !Fields.map("file", File) ||
      !Fields.map("function", Function) || !Fields.map("kind", Kind) ||
      !Fields.map("verdict", Verdict) ||
      !Fields.mapOptional("condition", Condition) ||
      !Fields.mapOptional("identity", Read.Key))
    return false;
  if (Read.Key.empty()) {
    Read.Key = outline(File, Function, Kind, Condition);
  } else if (!Read.Key.starts_with(IdentityPrefix)) {
    At.field("identity").report("an identity of a version that is not known");
    return false;
  }
  for (Outcome Each : {Outcome::Proved, Outcome::Violated, Outcome::Unreachable,
                       Outcome::Unknown})
    if (Verdict == outcomeName(Each)) {
      Read.Verdict = Each;
      return true;
    }
  At.field("verdict").report("an unknown verdict");
  return false;
}

} // namespace

Expected<Baseline> Baseline::read(const std::string &Path) {
  Expected<std::string> Text = readText(Path);
  if (!Text)
    return Text.takeError();
  auto Refuse = [&](Error Cause) {
    return createStringError(
        "the baseline '" + Path +
        "' is not a report of --format=json: " + toString(std::move(Cause)));
  };
  Expected<json::Value> Whole = json::parse(toUnicode(*Text));
  if (!Whole)
    return Refuse(Whole.takeError());
  std::vector<Entry> Entries;
  json::Path::Root Root("report");
  if (json::ObjectMapper Fields(*Whole, Root);
      !Fields || !Fields.map("results", Entries))
    return Refuse(Root.getError());
  Baseline Read;
  for (const Entry &Each : Entries)
    ++Read.Counts[{Each.Key, Each.Verdict}];
  return Read;
}

void Baseline::excuse(Report &Result) const {
  auto Left = Counts;
  auto Match = [&](Outcome Now, Outcome Before) {
    for (Finding &F : Result.Findings) {
      if (F.Result != Now)
        continue;
      // An ignored finding still uses up its entry.
      for (const std::string &Key : {F.Identity, outline(F.Subject)})
        if (size_t &Count = Left[{Key, Before}];
            Count > 0 && F.Excused != Excuse::InBaseline) {
          --Count;
          if (F.Excused == Excuse::None)
            F.Excused = Excuse::InBaseline;
        }
    }
  };
  Match(Outcome::Violated, Outcome::Violated);
  Match(Outcome::Unknown, Outcome::Unknown);
  Match(Outcome::Unknown, Outcome::Violated);
}

} // namespace hornbeam

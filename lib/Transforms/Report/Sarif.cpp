//===- Sarif.cpp - The report as SARIF 2.1.0 ------------------------------===//

#include "SourceText.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Report.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;
using json::Array;
using json::Object;

namespace hornbeam {
namespace {

constexpr StringLiteral Schema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
    "sarif-schema-2.1.0.json";

std::string percentEncoded(StringRef Path) {
  std::string Uri;
  for (char C : Path)
    Uri += isAlnum(C) || StringRef("/-._~").contains(C)
               ? std::string(1, C)
               : "%" + toHex(StringRef(&C, 1));
  return Uri;
}

/// In a message, brackets would start a link, and braces a placeholder.
Object message(StringRef Text) {
  std::string Plain;
  for (char C : toUnicode(Text)) {
    if (C == '[' || C == ']')
      Plain += '\\';
    Plain.append(C == '{' || C == '}' ? 2 : 1, C);
  }
  return Object{{"text", Plain}};
}

struct Explanation {
  const char *Meaning, *Remedy;
};

Explanation explain(PropertyKind Kind) {
  switch (Kind) {
  case PropertyKind::Assertion:
    return {"The condition of an assertion must hold on every execution.",
            "Correct the code or the condition. If the input cannot occur, say "
            "so with hornbeam_assume."};
  case PropertyKind::Overflow:
    return {
        "The result of signed arithmetic, or of a conversion from floating "
        "point, must fit its type.",
        "Test the operands first, or compute in a wider or an unsigned type."};
  case PropertyKind::Division:
    return {"An integer must not be divided by zero.",
            "Test the divisor first."};
  case PropertyKind::Shift:
    return {"The count of a shift must not be negative, and must be less than "
            "the width of the type.",
            "Test or mask the count first."};
  case PropertyKind::Bounds:
    return {
        "An access must lie within the object that its pointer was derived "
        "from.",
        "Compare the index with the length first, or make the object larger."};
  case PropertyKind::Null:
    return {
        "A pointer that is read, written or called through must not be null.",
        "Test the pointer first."};
  case PropertyKind::Lifetime:
    return {"Memory must not be used after its end, and only a live heap block "
            "may be freed.",
            "Free each block once, after its last use, and keep no pointer to "
            "a variable beyond its scope."};
  case PropertyKind::Leak:
    return {
        "Something must point to a heap block for as long as it is not freed.",
        "Free the block before its last pointer is overwritten or goes out of "
        "scope."};
  case PropertyKind::Uninit:
    return {"No branch, address, argument or returned number may depend on "
            "memory that was never written.",
            "Give the memory a value on every path."};
  case PropertyKind::Subobject:
    return {"An index must stay within its member array or its row, even if "
            "the object goes on.",
            "Compare the index with the length of that array first."};
  case PropertyKind::Overlap:
    return {"The source and the target of memcpy, strcpy and their like must "
            "not overlap.",
            "Use memmove."};
  case PropertyKind::ReadOnly:
    return {"A string literal or an object that is declared const must not be "
            "written.",
            "Write to a copy."};
  case PropertyKind::Unreachable:
    return {"No execution may reach __builtin_unreachable, or the end of a "
            "function that does not return.",
            "Handle that case."};
  case PropertyKind::Race:
    return {"Two threads must not access the same memory at the same time, "
            "unless both only read or both are atomic.",
            "Hold one mutex around both accesses, or make them atomic."};
  case PropertyKind::Deadlock:
    return {"Some thread must always be able to go on.",
            "Take mutexes in one order, and signal every condition that a "
            "thread waits for."};
  case PropertyKind::Requires:
    return {"A precondition must hold at every call of its function.",
            "Correct the caller, or weaken the condition."};
  case PropertyKind::Ensures:
    return {"A postcondition must hold whenever its function returns.",
            "Correct the function, or weaken the condition."};
  case PropertyKind::Invariant:
    return {"An invariant must hold in every iteration of its loop.",
            "Correct the loop, or weaken the condition."};
  }
  llvm_unreachable("every kind is explained");
}

Object rule(PropertyKind Kind) {
  Finding Example{{{}, Kind, ""}, Outcome::Violated};
  Explanation Text = explain(Kind);
  return Object{
      {"id", kindName(Kind)},
      {"shortDescription", message(Example.headline())},
      {"fullDescription", message(Text.Meaning)},
      {"help", message(std::string("The code flow of a violation shows an "
                                   "input that leads to it. ") +
                       Text.Remedy)}};
}

class SarifWriter {
public:
  SarifWriter() {
    SmallString<128> Folder;
    std::ignore = sys::fs::current_path(Folder);
    Root = Folder.str().rtrim('/').str() + "/";
  }

  Object location(const SourceLocation &Where) {
    std::string Path = pathOf(Where);
    Object Physical{{"artifactLocation",
                     Path.starts_with("/")
                         ? Object{{"uri", "file://" + percentEncoded(Path)}}
                         : Object{{"uri", percentEncoded(Path)},
                                  {"uriBaseId", "SRCROOT"}}}};
    if (Where.Line > 0)
      Physical["region"] = region(Where);
    return Object{{"physicalLocation", std::move(Physical)}};
  }

  Object result(const Finding &F, const std::string &Fingerprint) {
    bool IsQuiet = F.headline().empty(), Fails = F.Result == Outcome::Violated;
    Object Result{{"ruleId", kindName(F.Subject.Kind)},
                  {"kind", IsQuiet ? "pass"
                           : Fails ? "fail"
                                   : "open"},
                  {"level", Fails ? "error" : "none"},
                  {"message", message(F.sentence())},
                  {"locations", Array{location(F.Subject.Where)}},
                  {"partialFingerprints", Object{{"hornbeam/v1", Fingerprint}}},
                  {"properties", Object{{"verdict", outcomeName(F.Result)}}}};
    Array Related;
    for (const Note &N : F.Advice) {
      Object Place = location(N.Where.File.empty() ? F.Subject.Where : N.Where);
      Place["message"] = message(N.Message);
      Related.push_back(std::move(Place));
    }
    if (!Related.empty())
      Result["relatedLocations"] = std::move(Related);
    if (F.Excused == Excuse::Ignored)
      Result["suppressions"] = Array{Object{
          {"kind", "inSource"}, {"justification", toUnicode(F.Justification)}}};
    if (F.Excused == Excuse::InBaseline)
      Result["suppressions"] = Array{
          Object{{"kind", "external"}, {"justification", "in the baseline"}}};
    if (!Fails)
      return Result;
    Array Steps;
    auto Add = [&](const SourceLocation &Where, StringRef Text) {
      Object Place = location(Where);
      Place["message"] = message(Text);
      Steps.push_back(Object{{"location", std::move(Place)}});
    };
    for (const Note &N : F.Trace)
      Add(N.Where, N.Message);
    Add(F.Subject.Where, F.headline());
    Result["codeFlows"] = Array{Object{
        {"threadFlows", Array{Object{{"locations", std::move(Steps)}}}}}};
    return Result;
  }

  /// It stays when lines are added elsewhere, or the checkout moves. Properties
  /// that look alike are counted, so ask for each in order, shown or not.
  std::string fingerprint(const Property &P) {
    ArrayRef<StringRef> Lines = Source.lines(P.Where.File);
    std::string Line = P.Where.Line > 0 && P.Where.Line <= Lines.size()
                           ? Lines[P.Where.Line - 1].str()
                           : "";
    std::erase_if(Line, isSpace);
    uint64_t Hash =
        xxh3_64bits(join_items('\n', pathOf(P.Where), P.Where.Function,
                               kindName(P.Kind), P.Condition, Line));
    return utohexstr(Hash, /*LowerCase=*/true) + ":" +
           utostr(++Occurrences[Hash]);
  }

  std::string Root;

private:
  /// Code-scanning services want paths relative to the checkout, without `..`.
  std::string pathOf(const SourceLocation &Where) const {
    SmallString<128> Whole(pathFrom(Root, Where.File));
    if (Whole.str().contains("/.."))
      Whole = canonicalPath("", Whole);
    sys::path::remove_dots(Whole);
    StringRef Path = Whole;
    Path.consume_front(Root);
    return Path.str();
  }

  /// Clang counts bytes, and SARIF characters.
  Object region(const SourceLocation &Where) {
    Object Region{{"startLine", Where.Line}};
    ArrayRef<StringRef> Lines = Source.lines(Where.File);
    if (Where.Column > 0)
      Region["startColumn"] =
          Where.Line > Lines.size()
              ? Where.Column
              : 1 + countCharacters(
                        Lines[Where.Line - 1].take_front(Where.Column - 1));
    return Region;
  }

  SourceText Source;
  std::map<uint64_t, unsigned> Occurrences;
};

} // namespace

void Report::printSarif(raw_ostream &OS) const {
  SarifWriter Writer;
  Array Results, Rules, Notifications;
  for (size_t Kind : seq(KindCount))
    Rules.push_back(rule(static_cast<PropertyKind>(Kind)));
  for (const Finding &F : Findings)
    if (std::string Fingerprint = Writer.fingerprint(F.Subject); isShown(F))
      Results.push_back(Writer.result(F, Fingerprint));
  for (const std::string &Warning : Warnings)
    Notifications.push_back(
        Object{{"level", "warning"}, {"message", message(Warning)}});
  for (const std::string &Assumption : Assumptions)
    Notifications.push_back(Object{
        {"level", "note"}, {"message", message("assumed: " + Assumption)}});
  for (const Invariant &I : Invariants)
    Notifications.push_back(
        Object{{"level", "note"},
               {"message", message(I.sentence())},
               {"locations", Array{Writer.location(I.Where)}}});

  Object Run{
      {"tool", Object{{"driver", Object{{"name", "Hornbeam"},
                                        {"version", HORNBEAM_VERSION},
                                        {"rules", std::move(Rules)}}}}},
      {"originalUriBaseIds",
       Object{{"SRCROOT",
               Object{{"uri", "file://" + percentEncoded(Writer.Root)}}}}},
      {"columnKind", "unicodeCodePoints"},
      {"invocations",
       Array{Object{{"executionSuccessful", true},
                    {"toolExecutionNotifications", std::move(Notifications)}}}},
      {"results", std::move(Results)}};
  OS << formatv("{0:2}\n",
                json::Value(Object{{"$schema", Schema},
                                   {"version", "2.1.0"},
                                   {"runs", Array{std::move(Run)}}}));
}

} // namespace hornbeam

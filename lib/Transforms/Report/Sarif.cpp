//===- Sarif.cpp - The report as SARIF 2.1.0 ------------------------------===//

#include "SourceText.h"
#include "hornbeam/Transforms/Report.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"

using namespace llvm;
using json::Array;
using json::Object;

namespace hornbeam {
namespace {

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

Object rule(PropertyKind Kind) {
  Finding Example{{{}, Kind, ""}, Outcome::Violated};
  return Object{{"id", kindName(Kind)},
                {"shortDescription", message(Example.headline())}};
}

class SarifWriter {
public:
  SarifWriter() {
    SmallString<128> Folder;
    std::ignore = sys::fs::current_path(Folder);
    Root = Folder.str().rtrim('/').str() + "/";
  }

  Object location(const SourceLocation &Where) {
    // Code-scanning services want paths relative to the checkout.
    StringRef Path = Where.File;
    Path.consume_front(Root);
    Object Physical{{"artifactLocation",
                     Path.starts_with("/")
                         ? Object{{"uri", "file://" + percentEncoded(Path)}}
                         : Object{{"uri", percentEncoded(Path)},
                                  {"uriBaseId", "SRCROOT"}}}};
    if (Where.Line > 0)
      Physical["region"] = region(Where);
    return Object{{"physicalLocation", std::move(Physical)}};
  }

  Object result(const Finding &F) {
    bool IsQuiet = F.headline().empty(), Fails = F.Result == Outcome::Violated;
    Object Result{{"ruleId", kindName(F.Subject.Kind)},
                  {"kind", IsQuiet ? "pass"
                           : Fails ? "fail"
                                   : "open"},
                  {"level", Fails ? "error" : "none"},
                  {"message", message(F.sentence())},
                  {"locations", Array{location(F.Subject.Where)}},
                  {"properties", Object{{"verdict", outcomeName(F.Result)}}}};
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

  std::string Root;

private:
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
};

} // namespace

void Report::printSarif(raw_ostream &OS) const {
  SarifWriter Writer;
  Array Results, Rules{rule(PropertyKind::Assertion)}, Notifications;
  for (PropertyKind Kind : UndefinedBehaviours)
    Rules.push_back(rule(Kind));
  for (const Finding &F : Findings)
    Results.push_back(Writer.result(F));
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
                json::Value(Object{{"version", "2.1.0"},
                                   {"runs", Array{std::move(Run)}}}));
}

} // namespace hornbeam

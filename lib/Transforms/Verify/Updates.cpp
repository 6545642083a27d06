//===- Updates.cpp - From the analysis to its parent ----------------------===//

#include "Updates.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {
namespace {

void put(Message &M, const SourceLocation &Where) {
  M.insert(M.end(), {Where.File, utostr(Where.Line), utostr(Where.Column),
                     Where.Function});
}

void put(Message &M, ArrayRef<Note> Notes) {
  M.push_back(utostr(Notes.size()));
  for (const Note &N : Notes) {
    put(M, N.Where);
    M.insert(M.end(),
             {N.Message, N.InputName, N.InputValue, utostr(N.IsAside)});
  }
}

class FieldReader {
public:
  explicit FieldReader(ArrayRef<std::string> Fields) : Rest(Fields) {}

  std::string text() {
    if (Rest.empty())
      return "";
    return std::exchange(Rest, Rest.drop_front()).front();
  }
  unsigned number() {
    unsigned Value = 0;
    to_integer(text(), Value);
    return Value;
  }
  SourceLocation location() { return {text(), number(), number(), text()}; }
  std::vector<Note> notes() {
    std::vector<Note> All(number());
    for (Note &N : All)
      N = {location(), text(), text(), text(), number() != 0};
    return All;
  }

  ArrayRef<std::string> Rest;
};

} // namespace

void UpdateSender::finding(PropertyId Id, const Finding &F) const {
  Message M{"finding", utostr(Id)};
  put(M, F.Subject.Where);
  M.insert(M.end(),
           {utostr(static_cast<unsigned>(F.Subject.Kind)), F.Subject.Condition,
            utostr(static_cast<unsigned>(F.Result)), F.Reason, F.Prover,
            F.Fault});
  M.push_back(utostr(F.IsUncalled));
  put(M, F.Trace);
  put(M, F.Advice);
  sendMessage(Pipe, M);
}

void UpdateSender::progress() const {
  sendMessage(Pipe, {"progress", std::to_string(clockSeconds())});
}

void UpdateSender::listed() const { sendMessage(Pipe, {"listed"}); }

void UpdateSender::invariant(const Invariant &I) const {
  Message M{"invariant"};
  put(M, I.Where);
  M.push_back(utostr(I.IsSummary));
  append_range(M, I.Conjuncts);
  sendMessage(Pipe, M);
}

void UpdateSender::assumptions(ArrayRef<std::string> All) const {
  Message M{"assumptions"};
  append_range(M, All);
  sendMessage(Pipe, M);
}

void UpdateSender::warning(const std::string &Text) const {
  sendMessage(Pipe, {"warning", Text});
}

void UpdateSender::file(const std::string &Text,
                        const std::string &Caveat) const {
  sendMessage(Pipe, {"file", Text, Caveat});
}

void UpdateSender::timeTrace(const std::string &Text) const {
  sendMessage(Pipe, {"time-trace", Text});
}

void UpdateSender::stopped(const std::string &Reason) const {
  sendMessage(Pipe, {"stopped", Reason});
}

void UpdateSender::error(const std::string &Text) const {
  sendMessage(Pipe, {"error", Text});
}

void Updates::apply(ArrayRef<std::string> Fields) {
  FieldReader In(Fields);
  std::string Kind = In.text();
  if (Kind == "finding") {
    size_t Id = In.number();
    Result.Findings.resize(std::max(Result.Findings.size(), Id + 1));
    Finding &F = Result.Findings[Id];
    F = {{In.location(), static_cast<PropertyKind>(In.number()), In.text()},
         static_cast<Outcome>(In.number()),
         In.text()};
    F.Prover = In.text();
    F.Fault = In.text();
    F.IsUncalled = In.number() != 0;
    F.Trace = In.notes();
    F.Advice = In.notes();
  } else if (Kind == "progress") {
    to_float(In.text(), LastVerdictAt);
  } else if (Kind == "invariant") {
    Result.add({In.location(), In.number() != 0, In.Rest});
  } else if (Kind == "assumptions") {
    Result.Assumptions = In.Rest;
  } else if (Kind == "warning") {
    if (!is_contained(Result.Warnings, Fields.back()))
      Result.Warnings.push_back(In.text());
  } else if (Kind == "file") {
    File = In.text();
    Caveat = In.text();
  } else if (Kind == "time-trace") {
    TimeTrace = In.text();
  } else if (Kind == "stopped") {
    StoppedBy = In.text();
  } else if (Kind == "error") {
    Failure = In.text();
  } else if (Kind == "listed") {
    IsListed = true;
  }
}

} // namespace hornbeam

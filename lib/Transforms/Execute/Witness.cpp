//===- Witness.cpp - Inputs that violate a property -----------------------===//

#include "Execute/Witness.h"
#include "Execute/Machine.h"
#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Process.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

namespace hornbeam::execute {

InputStreams Witness::streams() const {
  static const Trace Nothing;
  InputStreams Streams(Nothing);
  for (const auto &[From, List] : Values)
    for (auto [Position, Value] : enumerate(List))
      Streams.set(From, Position, Value);
  return Streams;
}

Execution Witness::run(Image &Program, InputStreams &Streams,
                       double Seconds) const {
  // Symbolic execution follows no path for nearly as long.
  constexpr uint64_t MaxSteps = 100000000;
  Machine Trial(Program, Streams);
  Trial.Sought = Subject;
  Trial.runUntil(clockSeconds() + Seconds, MaxSteps);
  return std::move(Trial.Result);
}

/// A stored witness names an instruction by its position in its function, which
/// an edit elsewhere leaves as it is. Null if there is no such instruction.
static const Instruction *findInstruction(const Function *F,
                                          uint64_t Position) {
  if (!F || Position >= F->getInstructionCount())
    return nullptr;
  return &*std::next(inst_begin(F), static_cast<ptrdiff_t>(Position));
}

std::string Witness::print(const core::Program &P) const {
  json::Array Streams;
  auto Add = [&](json::Object Source, ArrayRef<mpz_class> List) {
    json::Array Numbers;
    for (const mpz_class &Value : List)
      Numbers.push_back(Value.get_str());
    Source["values"] = std::move(Numbers);
    Streams.push_back(std::move(Source));
  };
  for (const auto &[From, List] : Values)
    if (!From.second)
      Add(json::Object{{"function", json::fixUTF8(From.first)}}, List);
  for (const Function &F : *P.IR)
    for (auto [Position, I] : enumerate(instructions(F)))
      if (auto Own = Values.find({"", &I}); Own != Values.end())
        Add(json::Object{{"in", json::fixUTF8(F.getName())},
                         {"instruction", Position}},
            Own->second);
  std::string Text;
  raw_string_ostream(Text) << json::Value(
      json::Object{{"property", Subject}, {"streams", std::move(Streams)}});
  return Text;
}

std::optional<Witness> Witness::parse(StringRef Text, const core::Program &P) {
  std::optional<json::Value> Whole = expectedToStdOptional(json::parse(Text));
  const json::Object *Fields = Whole ? Whole->getAsObject() : nullptr;
  const json::Array *Streams = Fields ? Fields->getArray("streams") : nullptr;
  uint64_t Subject = Streams ? Fields->getInteger("property").value_or(-1) : -1;
  if (Subject >= P.Properties.size())
    return std::nullopt;

  Witness Read{PropertyId(Subject)};
  for (const json::Value &Stream : *Streams) {
    std::optional<std::string> Function, Holder;
    std::optional<uint64_t> Number;
    std::vector<std::string> Numbers;
    json::Path::Root Root;
    json::ObjectMapper Parts(Stream, Root);
    if (!Parts || !Parts.map("function", Function) ||
        !Parts.map("instruction", Number) || !Parts.map("values", Numbers) ||
        !Parts.map("in", Holder))
      return std::nullopt;
    const Instruction *At =
        Number && Holder ? findInstruction(P.IR->getFunction(*Holder), *Number)
                         : nullptr;
    if (Number && !At)
      return std::nullopt;
    std::vector<mpz_class> &List = Read.Values[{Function.value_or(""), At}];
    for (const std::string &Digits : Numbers)
      if (List.emplace_back().set_str(Digits, 10) != 0)
        return std::nullopt;
  }
  return Read;
}

} // namespace hornbeam::execute

//===- Facts.cpp - Facts on their way between processes -------------------===//

#include "Verify/Facts.h"
#include "llvm/ADT/StringExtras.h"
#include <bit>

using namespace llvm;

namespace hornbeam {

namespace {

/// The fields are the blocks, the integers and the pointers, each as a list of
/// words.
class Writer {
public:
  void word(uint64_t Bits) { Text += utohexstr(Bits) + ' '; }
  void value(const Value *V) { word(reinterpret_cast<uintptr_t>(V)); }
  void range(const ConstantRange &Range) {
    word(Range.getBitWidth());
    for (const APInt &End : {Range.getLower(), Range.getUpper()})
      Text += toString(End, 16, /*Signed=*/false) + ' ';
  }

  std::string Text;
};

class Reader {
public:
  explicit Reader(StringRef Text) : Rest(Text) {}

  bool hasMore() const { return !Rest.empty(); }
  uint64_t word() { return bits(64).getZExtValue(); }
  const Value *value() {
    return std::bit_cast<const Value *>(static_cast<uintptr_t>(word()));
  }
  ConstantRange range() {
    unsigned Width = word();
    APInt Lower = bits(Width);
    return {Lower, bits(Width)};
  }

private:
  APInt bits(unsigned Width) {
    StringRef Digits;
    std::tie(Digits, Rest) = Rest.split(' ');
    return {Width, Digits, 16};
  }

  StringRef Rest;
};

} // namespace

bool Facts::isSubject(const Value &V) {
  const auto *Call = dyn_cast<CallInst>(&V);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  return isa<Argument, PHINode, LoadInst>(V) ||
         (Call && !(Callee && Callee->isDeclaration()));
}

void Facts::appendTo(Message &Fields) const {
  Writer OfBlocks, OfIntegers, OfPointers;
  for (const Value *Block : Blocks)
    OfBlocks.value(Block);
  for (const auto &[V, Range] : Integers) {
    OfIntegers.value(V);
    OfIntegers.range(Range);
  }
  for (const auto &[V, Targets] : Pointers)
    for (const Target &Each : Targets) {
      OfPointers.value(V);
      OfPointers.value(Each.Site);
      OfPointers.range(Each.Offsets);
      OfPointers.range(Each.Sizes);
    }
  Fields.insert(Fields.end(),
                {OfBlocks.Text, OfIntegers.Text, OfPointers.Text});
}

Facts Facts::read(ArrayRef<std::string> Fields) {
  Facts All;
  for (Reader From(Fields[0]); From.hasMore();)
    All.Blocks.insert(From.value());
  for (Reader From(Fields[1]); From.hasMore();) {
    const Value *V = From.value();
    All.Integers.try_emplace(V, From.range());
  }
  for (Reader From(Fields[2]); From.hasMore();) {
    std::vector<Target> &Targets = All.Pointers[From.value()];
    Targets.push_back({From.value(), From.range(), From.range()});
  }
  return All;
}

} // namespace hornbeam

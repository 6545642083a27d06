//===- Ranges.cpp - Many elements in one operation ------------------------===//

#include "Encode/Storage.h"

using namespace llvm;

namespace hornbeam {

bool Storage::isArray(const Column &C, const Number &Object) {
  return any_of(candidates(*C.In, Object), [&](const Candidate &Each) {
    return row(C, Each.Owner).IsArray;
  });
}

Term Storage::asArray(const Column &C, const Number &Object) {
  Term Result = z3::const_array(A.sort(IndexWidth), A.constant(0, width(C)).T);
  bool IsFirst = true;
  for (const auto &[Owner, IsChosen] : candidates(*C.In, Object)) {
    const Row &R = row(C, Owner);
    Term Own = R.IsArray ? R.Cells.front() : Result;
    if (!R.LongTable.empty())
      Own = arbitraryCell(C, "table", /*IsArray=*/true);
    if (!Owner)
      Own = z3::select(Own, Object.T);
    for (auto [I, Cell] : enumerate(ArrayRef(R.Cells).drop_front(R.IsArray)))
      Own =
          z3::store(Own, A.constant(R.First + int64_t(I), IndexWidth).T, Cell);
    Result =
        std::exchange(IsFirst, false) ? Own : choice(IsChosen, Own, Result);
  }
  return Result;
}

/// Reads all that it needs before it writes.
void Storage::blend(const Column &C, const Range &To,
                    function_ref<Number(const Number &)> Element,
                    function_ref<std::pair<Term, Term>()> ArrayAndShift) {
  Terms Targets, Values;
  for (const auto &[Owner, IsChosen] : candidates(*C.In, To.Object)) {
    const Row &R = row(C, Owner);
    if (R.IsConstant)
      continue;
    append(Targets, R.Cells);
    if (R.IsArray) {
      const Term &Variable = R.Cells.front();
      Term Old = Owner ? Variable : Term(z3::select(Variable, To.Object.T));
      Term New = freshVariable(baseName(Variable), Old.get_sort());
      auto [Source, Shift] = ArrayAndShift();
      E.note(Event::Kind::Copy, "a copy or fill of many elements");
      E.copy(New, {Old, Source, To.Low.T, To.High.T, Shift});
      Values.push_back(choice(
          IsChosen, Owner ? New : Term(z3::store(Variable, To.Object.T, New)),
          Variable));
      continue;
    }
    for (auto [I, Variable] : enumerate(R.Cells)) {
      Number Index = A.constant(R.First + int64_t(I), IndexWidth);
      Term Hit =
          conjunction({IsChosen, A.compare(CmpInst::ICMP_SLE, To.Low, Index),
                       A.compare(CmpInst::ICMP_SLT, Index, To.High)});
      Term New = A.canonical(Element(Index), isSigned(C));
      Values.push_back(
          choice(Hit, Owner ? New : Term(z3::store(Variable, To.Object.T, New)),
                 Variable));
    }
  }
  E.assign(Targets, Values);
}

void Storage::copy(const Column &C, const Range &To, const Column &Source,
                   const Pointer &From) {
  blend(
      C, To,
      [&](const Number &Index) {
        return read(Source,
                    {From.Object,
                     A.exact(Instruction::Add, Index, From.Index, true).Value});
      },
      [&] { return std::pair(asArray(Source, From.Object), From.Index.T); });
}

void Storage::fill(const Column &C, const Range &To, const Number &Value) {
  blend(
      C, To, [&](const Number &) { return Value; },
      [&] {
        Term Each = A.canonical(Value, isSigned(C));
        return std::pair(Term(z3::const_array(A.sort(IndexWidth), Each)),
                         A.constant(0, IndexWidth).T);
      });
}

} // namespace hornbeam

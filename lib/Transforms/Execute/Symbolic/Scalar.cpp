//===- Scalar.cpp - Symbolic numbers and pointers -------------------------===//

#include "Execute/Symbolic/Scalar.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::symbolic {

static Pointer mergePointers(Expr Condition, ArrayRef<Target> Then,
                             ArrayRef<Target> Else) {
  Pointer Merged;
  while (!Then.empty() || !Else.empty()) {
    Target Next =
        !Else.empty() && (Then.empty() || Else[0].Object < Then[0].Object)
            ? Else[0]
            : Then[0];
    // A side that lacks the object has no say in the offset.
    auto Take = [&](ArrayRef<Target> &Side) {
      if (Side.empty() || Side[0].Object != Next.Object)
        return Target{Next.Object, flag(false), Next.Offset};
      return std::exchange(Side, Side.drop_front()).front();
    };
    Target Left = Take(Then), Right = Take(Else);
    if (Expr When = select(Condition, Left.When, Right.When); !When.isFalse())
      Merged.push_back(
          {Next.Object, When, select(Condition, Left.Offset, Right.Offset)});
  }
  if (Merged.size() == 1)
    Merged.front().When = flag(true);
  return Merged;
}

Scalar merge(Expr Condition, const Scalar &Then, const Scalar &Else) {
  if (Then.isEmpty() || Else.isEmpty())
    return Then.isEmpty() ? Else : Then;
  if (!Then.isPointer())
    return select(Condition, Then.Bits, Else.Bits);
  Pointer Merged = mergePointers(Condition, Then.Targets, Else.Targets);
  // It has no target only on a path that no execution takes.
  return Merged.empty() ? Then : Merged;
}

Scalar either(Expr Condition, function_ref<Scalar()> Then,
              function_ref<Scalar()> Else) {
  if (Condition.isConstant())
    return Condition.isTrue() ? Then() : Else();
  Scalar First = Then();
  return merge(Condition, First, Else());
}

Scalar byTarget(const Pointer &P,
                function_ref<Scalar(const Target &)> Compute) {
  Scalar Result;
  for (const Target &Each : reverse(P))
    Result = merge(Each.When, Compute(Each), Result);
  return Result;
}

} // namespace hornbeam::symbolic

//===- Gates.cpp - Logic gates as clauses ---------------------------------===//

#include "Execute/Bits/Gates.h"
#include "hornbeam/Support/Clock.h"
#include "llvm/ADT/STLExtras.h"
#include <cadical.hpp>

using namespace llvm;

namespace hornbeam::bits {

Gates::Gates(CaDiCaL::Solver &Sat) : Sat(Sat) { addClause(True); }

void Gates::addClause(ArrayRef<Wire> Wires) {
  for (Wire W : Wires)
    Sat.add(W);
  Sat.add(0);
  constexpr double SecondsPerClause = 5e-7;
  spend(SecondsPerClause);
}

Wire Gates::settled(Wire W) const {
  int Value = Sat.fixed(W);
  return Value == 0 ? W : Value > 0 ? True : False;
}

std::pair<Wire, bool> Gates::outputOf(Kind What, Wire A, Wire B, Wire C) {
  auto [Entry, IsNew] = Outputs.try_emplace({What, A, B, C});
  if (IsNew)
    Entry->second = input();
  return {Entry->second, IsNew};
}

/// Constants come first.
static bool isEarlier(Wire A, Wire B) { return std::abs(A) < std::abs(B); }

Wire Gates::both(Wire A, Wire B) {
  if (isEarlier(B, A))
    std::swap(A, B);
  if (A == False || A == -B)
    return False;
  if (A == True || A == B)
    return B;
  auto [Out, IsNew] = outputOf(Both, A, B);
  if (IsNew) {
    addClause({-Out, A});
    addClause({-Out, B});
    addClause({Out, -A, -B});
  }
  return Out;
}

Wire Gates::all(ArrayRef<Wire> Inputs) {
  SmallVector<Wire, 64> Open;
  for (Wire W : Inputs) {
    if (W == False)
      return False;
    if (W != True)
      Open.push_back(W);
  }
  if (Open.size() <= 2)
    return Open.empty() ? True : both(Open.front(), Open.back());
  Wire Out = input();
  for (Wire &W : Open) {
    addClause({-Out, W});
    W = -W;
  }
  Open.push_back(Out);
  addClause(Open);
  return Out;
}

Wire Gates::differ(Wire A, Wire B) {
  if (isEarlier(B, A))
    std::swap(A, B);
  if (A < 0 || B < 0)
    return A < 0 ? -differ(-A, B) : -differ(A, -B);
  if (A == B)
    return False;
  if (A == True)
    return -B;
  auto [Out, IsNew] = outputOf(Differ, A, B);
  if (IsNew) {
    addClause({-Out, A, B});
    addClause({-Out, -A, -B});
    addClause({Out, -A, B});
    addClause({Out, A, -B});
  }
  return Out;
}

Wire Gates::choose(Wire Condition, Wire Then, Wire Else) {
  if (Condition < 0)
    return choose(-Condition, Else, Then);
  if (Condition == True || Then == Else)
    return Then;
  if (Then == -Else)
    return differ(Condition, Else);
  if (Then < 0)
    return -choose(Condition, -Then, -Else);
  if (Then == True || Then == Condition)
    return either(Condition, Else);
  if (Else == False || Else == Condition)
    return both(Condition, Then);
  if (Else == True || Else == -Condition)
    return either(-Condition, Then);
  auto [Out, IsNew] = outputOf(Choose, Condition, Then, Else);
  if (IsNew) {
    addClause({-Condition, -Then, Out});
    addClause({-Condition, Then, -Out});
    addClause({Condition, -Else, Out});
    addClause({Condition, Else, -Out});
    // These two are implied, but spare a case split where both sides agree.
    addClause({-Then, -Else, Out});
    addClause({Then, Else, -Out});
  }
  return Out;
}

Wire Gates::majority(Wire A, Wire B, Wire C) {
  std::array Sorted{A, B, C};
  std::sort(Sorted.begin(), Sorted.end(), isEarlier);
  std::tie(A, B, C) = std::tuple_cat(Sorted);
  if (A < 0)
    return -majority(-A, -B, -C);
  if (A == B || B == C)
    return B;
  if (A == -B || B == -C)
    return A == -B ? C : A;
  if (A == True)
    return either(B, C);
  auto [Out, IsNew] = outputOf(Majority, A, B, C);
  if (IsNew)
    for (auto [X, Y] : {std::pair(A, B), {A, C}, {B, C}}) {
      addClause({-X, -Y, Out});
      addClause({X, Y, -Out});
    }
  return Out;
}

} // namespace hornbeam::bits

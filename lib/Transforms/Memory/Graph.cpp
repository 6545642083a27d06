//===- Graph.cpp - The unification-based points-to graph ------------------===//

#include "Memory/Graph.h"
#include <cstdlib>
#include <numeric>
#include <utility>

namespace hornbeam {

int64_t residue(int64_t Offset, uint64_t Stride) {
  auto Modulus = static_cast<int64_t>(Stride);
  return Stride == 0 ? Offset : (Offset % Modulus + Modulus) % Modulus;
}

int64_t elementOf(int64_t Offset, uint64_t Stride) {
  return Stride == 0 ? 0
                     : (Offset - residue(Offset, Stride)) /
                           static_cast<int64_t>(Stride);
}

Cell PointsToGraph::fresh() {
  Nodes.emplace_back();
  return Parents.emplace_back(Cell{static_cast<unsigned>(Parents.size()), 0});
}

Cell PointsToGraph::find(Cell C) {
  while (Parents[C.Node].Node != C.Node) {
    Cell &Parent = Parents[C.Node];
    Parent = Parents[Parent.Node] + Parent.Offset; // Halves the path.
    C = Parent + C.Offset;
  }
  return {C.Node, residue(C.Offset, Nodes[C.Node].Stride)};
}

std::vector<Cell> PointsToGraph::roots() const {
  std::vector<Cell> Roots;
  for (unsigned Id = 0; Id < Parents.size(); ++Id)
    if (Parents[Id].Node == Id)
      Roots.push_back({Id, 0});
  return Roots;
}

void PointsToGraph::addLinks(unsigned Root,
                             const std::map<int64_t, Cell> &Links,
                             int64_t Shift) {
  Node &N = Nodes[Root];
  for (auto [Offset, Target] : Links) {
    auto [It, IsNew] =
        N.Links.try_emplace(residue(Offset + Shift, N.Stride), Target);
    if (!IsNew)
      Pending.emplace_back(It->second, Target);
  }
}

void PointsToGraph::setStride(unsigned Root, uint64_t Step) {
  Node &N = Nodes[Root];
  uint64_t Stride = std::gcd(N.Stride, Step);
  if (Stride == std::exchange(N.Stride, Stride))
    return;
  ++Revision;
  addLinks(Root, std::exchange(N.Links, {}), 0);
}

void PointsToGraph::settle() {
  while (!Pending.empty()) {
    Cell Into = find(Pending.back().first), From = find(Pending.back().second);
    Pending.pop_back();
    if (Into.Node == From.Node) {
      setStride(Into.Node, std::abs(Into.Offset - From.Offset));
      continue;
    }
    auto Weight = [&](Cell C) {
      return Nodes[C.Node].Accesses.size() + Nodes[C.Node].Objects.size();
    };
    if (Weight(Into) < Weight(From))
      std::swap(Into, From);

    ++Revision;
    int64_t Shift = Into.Offset - From.Offset;
    Parents[From.Node] = {Into.Node, Shift};
    Node Old = std::exchange(Nodes[From.Node], {});
    Node &N = Nodes[Into.Node];
    N.Flags |= Old.Flags;
    for (auto [Site, Start] : Old.Objects)
      N.Objects.emplace_back(Site, Start + Shift);
    for (const Access &A : Old.Accesses)
      N.Accesses.insert({A.Offset + Shift, A.Size, A.What});
    setStride(Into.Node, Old.Stride);
    addLinks(Into.Node, Old.Links, Shift);
  }
}

void PointsToGraph::unify(Cell A, Cell B) {
  Pending.emplace_back(A, B);
  settle();
}

void PointsToGraph::addStride(Cell C, uint64_t Step) {
  setStride(find(C).Node, Step);
  settle();
}

void PointsToGraph::addAccess(Cell C, uint64_t Size, Access::Kind What) {
  Revision += (*this)[C].Accesses.insert({find(C).Offset, Size, What}).second;
}

void PointsToGraph::addFlags(Cell C, unsigned Flags) {
  unsigned &Current = (*this)[C].Flags;
  Revision += (Current & Flags) != Flags;
  Current |= Flags;
}

Cell PointsToGraph::link(Cell C) {
  C = find(C);
  if (!Nodes[C.Node].Links.contains(C.Offset)) {
    Cell Target = fresh();
    Nodes[C.Node].Links.emplace(C.Offset, Target);
  }
  return Nodes[C.Node].Links.at(C.Offset);
}

} // namespace hornbeam

//===- Members.cpp - Member arrays ----------------------------------------===//

#include "Memory/PointsTo.h"

using namespace llvm;

namespace hornbeam {

/// The position of \p Offset in the member, if the struct's node has it there.
static std::optional<int64_t> positionIn(const MemberArray &Member,
                                         int64_t Offset, PointsToGraph &Graph) {
  int64_t Position = residue(Offset - Graph.find(Member.InStruct).Offset,
                             Graph[Member.InStruct].Stride);
  if (Position < 0 || static_cast<uint64_t>(Position) >= Member.Size)
    return std::nullopt;
  return Position;
}

/// Gives each member what is done to its bytes through pointers to the struct.
void PointsTo::relateMembers() {
  std::map<std::tuple<unsigned, int64_t, uint64_t>, MemberArray> Distinct;
  for (const MemberArray &Member : Members) {
    Cell At = Graph.find(Member.InStruct);
    auto [Known, IsNew] =
        Distinct.try_emplace({At.Node, At.Offset, Member.Size}, Member);
    Graph.unify(Known->second.Own, Member.Own);
  }
  Members.clear();
  append_range(Members, make_second_range(Distinct));

  for (const MemberArray &Member : Members) {
    Graph.addFlags(Member.Own, Graph[Member.InStruct].Flags);
    Graph.addFlags(Member.InStruct, Graph[Member.Own].Flags);
    if (Graph[Member.Own].Stride == 0 ||
        Graph.isSame(Member.Own, Member.InStruct))
      continue;
    Graph.addStride(Member.Own, Graph[Member.InStruct].Stride);
    for (const Access &A : std::set(Graph[Member.InStruct].Accesses)) {
      // The bytes of an initialiser run across members.
      std::optional<int64_t> Position = positionIn(Member, A.Offset, Graph);
      int64_t Before = residue(Graph.find(Member.InStruct).Offset - A.Offset,
                               Graph[Member.InStruct].Stride);
      if (A.What == Access::Kind::InitialBits && Before >= 0 &&
          static_cast<uint64_t>(Before) < A.Size)
        Graph.addAccess(Member.Own, A.Size - Before, A.What);
      if (Position)
        Graph.addAccess(Member.Own + *Position, A.Size, A.What);
    }
    for (auto [Offset, Target] : std::map(Graph[Member.InStruct].Links))
      if (std::optional<int64_t> Position = positionIn(Member, Offset, Graph))
        Graph.unify(Graph.link(Member.Own + *Position), Target);
  }
}

/// Gives \p To the fields of \p From, which has the same stride.
static void mirror(Cell To, Cell From, PointsToGraph &Graph) {
  int64_t Start = Graph.find(From).Offset;
  for (const Access &A : std::set(Graph[From].Accesses))
    Graph.addAccess(To + (A.Offset - Start), A.Size, A.What);
  for (auto [Offset, Target] : std::map(Graph[From].Links))
    Graph.unify(Graph.link(To + (Offset - Start)), Target);
}

/// The two ends of a copy need the same fields. Usually they become one node,
/// but that would cost a member array its own.
void PointsTo::relateCopies() {
  Mirrored.clear();
  DenseSet<unsigned> OwnNodes;
  for (const MemberArray &Member : Members)
    OwnNodes.insert(Graph.find(Member.Own).Node);
  for (const CallInst *Copy : Copies) {
    Cell To = cell(Copy->getArgOperand(0)), From = cell(Copy->getArgOperand(1));
    auto IsArray = [&](Cell C) {
      return OwnNodes.contains(Graph.find(C).Node) && Graph[C].Stride != 0;
    };
    if (Graph.isSame(To, From) || (!IsArray(To) && !IsArray(From))) {
      Graph.unify(To, From);
      continue;
    }
    Mirrored.insert(Mirrored.end(), {To, From});
    Graph.addStride(To, Graph[From].Stride);
    Graph.addStride(From, Graph[To].Stride);
    mirror(To, From, Graph);
    mirror(From, To, Graph);
    Graph.addFlags(To, Graph[From].Flags & Node::HoldsAnyPointer);
  }
}

/// Whether \p Member is an array, and nothing else claims its node or its
/// bytes.
static bool standsAlone(const MemberArray &Member, ArrayRef<MemberArray> All,
                        PointsToGraph &Graph) {
  const Node &Own = Graph[Member.Own], &Struct = Graph[Member.InStruct];
  if (Own.Stride == 0 || !Own.Objects.empty() || Struct.Objects.empty() ||
      (Struct.Stride != 0 && Struct.Stride <= Member.Size))
    return false;
  auto IsInside = [&](int64_t Offset) {
    return positionIn(Member, Offset, Graph).has_value();
  };
  int64_t Start = Graph.find(Member.InStruct).Offset;
  for (const Access &A : Struct.Accesses) {
    if (A.What == Access::Kind::InitialBits || A.Size == 0)
      continue;
    std::optional<int64_t> Position = positionIn(Member, A.Offset, Graph);
    int64_t Ahead = residue(Start - A.Offset, Struct.Stride);
    if (Position ? *Position + A.Size > Member.Size
                 : Ahead > 0 && static_cast<uint64_t>(Ahead) < A.Size)
      return false;
  }
  return none_of(All, [&](const MemberArray &Other) {
    if (&Other == &Member)
      return false;
    return Graph.isSame(Other.Own, Member.Own) ||
           (Graph.isSame(Other.InStruct, Member.InStruct) &&
            IsInside(Graph.find(Other.InStruct).Offset));
  });
}

void PointsTo::dissolveMembers() {
  std::vector<MemberArray> Alone, Dissolved;
  for (const MemberArray &Member : Members) {
    // The other end of such a copy has no region to match this member.
    bool IsMirrored = any_of(
        Mirrored, [&](Cell End) { return Graph.isSame(End, Member.InStruct); });
    (!IsMirrored && standsAlone(Member, Members, Graph) ? Alone : Dissolved)
        .push_back(Member);
  }
  // One that is never indexed folds nothing, and may be all that is in the way.
  auto IsIndexed = [&](const MemberArray &M) {
    return Graph[M.Own].Stride != 0;
  };
  if (!all_of(Dissolved, IsIndexed)) {
    copy_if(Dissolved, std::back_inserter(Alone), IsIndexed);
    erase_if(Dissolved, IsIndexed);
  }
  Members = std::move(Alone);
  for (const MemberArray &Member : Dissolved)
    Graph.unify(Member.Own, Member.InStruct);
  if (!Dissolved.empty())
    Graph.touch();
}

} // namespace hornbeam

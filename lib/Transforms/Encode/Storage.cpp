//===- Storage.cpp - The variables that hold memory -----------------------===//

#include "Encode/Storage.h"
#include "Core/Hints.h"
#include "Core/Objects.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {

using Kind = Column::Kind;

/// Arithmetic engines do best on scalars, until there are too many.
constexpr int64_t MaxScalars = 16;

Storage::Storage(const MemoryLayout &Layout, const Signedness &Signs,
                 Arithmetic &A, Emitter &E)
    : IndexWidth(E.Source.IR->getDataLayout().getPointerSizeInBits() + 32),
      OffsetWidth(IndexWidth + 32),
      HasMarks(E.Opts.Checks.contains(PropertyKind::Uninit)), Layout(Layout),
      Signs(Signs), A(A), E(E) {}

SmallVector<Column, 2> Storage::columns(const Region &R, const Field &F) const {
  if (!F.IsPointer)
    return {{&R, &F, Kind::Bits}};
  if (F.Target->Stride == 0)
    return {{&R, &F, Kind::TargetObject}};
  return {{&R, &F, Kind::TargetObject}, {&R, &F, Kind::TargetIndex}};
}

SmallVector<Column, 2> Storage::columnsAndMarks(const Region &R,
                                                const Field &F) const {
  SmallVector<Column, 2> All = columns(R, F);
  if (HasMarks)
    All.push_back({&R, &F, Kind::Unwritten});
  return All;
}

unsigned Storage::width(const Column &C) const {
  switch (C.What) {
  case Kind::Bits:
  case Kind::Unwritten:
    return 8 * C.Of->Size;
  case Kind::TargetObject:
    return Pointer::ObjectWidth;
  case Kind::TargetIndex:
    return IndexWidth;
  case Kind::Start:
  case Kind::End:
    return OffsetWidth;
  default:
    return 1;
  }
}

bool Storage::isSigned(const Column &C) const {
  return C.What != Kind::Bits || Signs.isSigned(*C.Of);
}

z3::sort Storage::rowSort(const Column &C, bool IsArray) const {
  z3::sort Cell = A.sort(width(C));
  return IsArray ? context().array_sort(A.sort(IndexWidth), Cell) : Cell;
}

Term Storage::global(const std::string &Name, const Term &Initial) {
  Initialised.push_back(E.global(Name, Initial.get_sort()));
  InitialValues.push_back(Initial);
  return Initialised.back();
}

Pointer Storage::pointerTo(const GlobalObject &Global, int64_t Offset) const {
  const MemoryObject &Target = Layout.objectOf(&Global);
  return {A.constant(Target.Id, Pointer::ObjectWidth),
          A.constant(elementOf(Target.Start + Offset,
                               Layout.addressOf(&Global).In->Stride),
                     IndexWidth)};
}

std::optional<int64_t>
Storage::fixedAttribute(const Column &C, const MemoryObject *Owner) const {
  std::set<std::optional<int64_t>> Values;
  for (const MemoryObject &O : C.In->Objects) {
    if (Owner ? &O != Owner : O.IsUnique)
      continue;
    if (C.What == Kind::Start)
      Values.emplace(O.Start);
    else if (C.What == Kind::IsHeap)
      Values.emplace(O.IsHeap);
    else if (C.What == Kind::End && O.Size)
      Values.emplace(O.Start + static_cast<int64_t>(*O.Size));
    else if (C.What == Kind::IsAlive && !O.CanEnd)
      Values.emplace(1);
    else
      return std::nullopt;
  }
  return Values.size() == 1 ? *Values.begin() : std::nullopt;
}

/// A row with a null term for each of its cells.
Storage::Row Storage::shape(const Column &C, const MemoryObject *Owner) const {
  uint64_t Stride = C.Of ? C.In->Stride : 0;
  if (Stride == 0)
    return {Terms(1)};
  if (!Owner || !Owner->Size)
    return {Terms(1), 0, true};
  // The elements in which the field overlaps the object, and the member.
  int64_t Begin = Owner->Start,
          End = Begin + static_cast<int64_t>(*Owner->Size);
  if (C.In->Struct && C.In->Struct->Stride == 0) {
    Begin = std::max(Begin, C.In->MemberStart);
    End = std::min(End,
                   C.In->MemberStart + static_cast<int64_t>(C.In->MemberSize));
  }
  int64_t First =
      elementOf(Begin - C.Of->Offset - static_cast<int64_t>(C.Of->Size),
                Stride) +
      1;
  int64_t Last = elementOf(End - C.Of->Offset - 1, Stride);
  if (Last - First >= MaxScalars)
    return {Terms(1), First, true, false, {}, Last - First + 1};
  return {Terms(std::max<int64_t>(Last - First + 1, 1)), First};
}

/// A C expression for a number in a variable; for \p Element, or else for the
/// array of all elements.
static std::string sourceName(const Column &C, const MemoryObject &Owner,
                              std::optional<int64_t> Element) {
  const auto *Global = dyn_cast<GlobalVariable>(Owner.Site);
  Type *Ty = core::declaredTypeOf(*Owner.Site);
  // A static local is "function.name", and a parameter's copy "name.addr".
  auto [First, Second] = Owner.Site->getName().split('.');
  std::string Name =
      (Global && !Second.empty() && !isDigit(Second.front()) ? Second : First)
          .str();
  int64_t Offset = C.Of->Offset - Owner.Start +
                   Element.value_or(0) * static_cast<int64_t>(C.In->Stride);
  auto Size = static_cast<int64_t>(C.Of->Size);
  if (Ty && Ty->isIntegerTy(8 * Size))
    return Name;
  if (Ty && Ty->isArrayTy() &&
      Ty->getArrayElementType()->isIntegerTy(8 * Size) &&
      (Element || Offset == 0))
    return Element ? Name + "[" + itostr(Offset / Size) + "]" : Name;
  return "field(" + Name + ", " + itostr(Offset) + ")";
}

const Storage::Row &Storage::row(const Column &C, const MemoryObject *Owner) {
  if (auto It = Rows.find({C, Owner}); It != Rows.end())
    return It->second;
  Row &R = Rows[{C, Owner}] = shape(C, Owner);
  if (auto Fixed = C.Of ? std::nullopt : fixedAttribute(C, Owner)) {
    R.IsConstant = true;
    R.Cells = {A.constant(*Fixed, width(C)).T};
    return R;
  }

  bool HasInitialiser = Owner && C.Of && isa<GlobalVariable>(Owner->Site);
  Terms Initial = HasInitialiser ? initialCells(C, *Owner, R) : Terms();
  if (HasInitialiser && Owner->IsConstant) {
    R.IsConstant = true;
    R.Cells = Initial;
    return R;
  }

  constexpr const char *Suffixes[] = {"",           ".object", ".index",
                                      ".unwritten", ".start",  ".end",
                                      ".alive",     ".heap"};
  std::string Name = Owner ? Owner->Site->getName().str() : "heap";
  Name += Suffixes[static_cast<size_t>(C.What)];
  z3::sort Sort = rowSort(C, R.IsArray);
  if (!Owner)
    Sort = context().array_sort(A.sort(Pointer::ObjectWidth), Sort);
  for (Term &Cell : R.Cells) {
    Cell = E.global(Name, Sort);
    if (E.Source.HasThreads &&
        (Owner && isa<GlobalObject>(Owner->Site)
             ? core::hasTrait(*Owner->Site, core::Trait::ThreadLocal)
             : C.In->whole().isPrivate()))
      E.Code.Private.insert(Cell);
    if (Owner && C.What == Kind::Bits)
      E.Result.SourceNames[Cell] = sourceName(
          C, *Owner,
          R.IsArray ? std::nullopt
                    : std::optional(R.First + (&Cell - R.Cells.data())));
    if (!Sort.is_array() && C.What == Kind::Bits)
      E.Code.Ranges.emplace(
          Cell, A.range(A.fromCanonical(Cell, width(C), isSigned(C))));
  }
  if (HasInitialiser) {
    append(Initialised, R.Cells);
    append(InitialValues, Initial);
  }
  return R;
}

std::vector<Storage::Candidate> Storage::candidates(const Region &R,
                                                    const Number &Object) {
  std::vector<Candidate> Result;
  for (const MemoryObject &O : R.Objects)
    if (O.IsUnique)
      Result.push_back({&O, A.equal(Object, A.constant(O.Id, Object.Width))});
  if (Result.size() < R.Objects.size())
    Result.push_back({nullptr, A.compare(CmpInst::ICMP_SGE, Object,
                                         A.constant(Layout.firstDynamicId(),
                                                    Object.Width))});
  erase_if(Result, [](const Candidate &C) { return C.IsChosen.is_false(); });
  return Result;
}

Term Storage::contains(const Region &R, const Number &Object) {
  Terms Cases;
  for (const Candidate &C : candidates(R, Object))
    Cases.push_back(C.IsChosen);
  return disjunction(Cases);
}

Number Storage::read(const Column &C, const Pointer &At) {
  Term Value;
  bool NeedsRange = false;
  // The last case needs no test, as the pointer is valid.
  auto Offer = [](Term &Result, const Term &Condition, const Term &Case) {
    Result = Result.isNull() ? Case : choice(Condition, Case, Result);
  };
  std::vector<Candidate> Owners = candidates(*C.In, At.Object);
  for (const auto &[Owner, IsChosen] : reverse(Owners)) {
    const Row &R = row(C, Owner);
    Term Cell;
    for (size_t I = R.Cells.size(); I-- > 0;)
      Offer(Cell,
            A.equal(At.Index, A.constant(R.First + int64_t(I), IndexWidth)),
            R.Cells[I]);
    bool IsShared = !Owner && !R.IsConstant;
    if (IsShared)
      Cell = z3::select(Cell, At.Object.T);
    if (!R.LongTable.empty())
      Cell = readLongTable(C, R, At.Index);
    else if (R.IsArray)
      Cell = z3::select(Cell, At.Index.T);
    NeedsRange |= !R.IsConstant && (IsShared || R.IsArray);
    Offer(Value, IsChosen, Cell);
  }
  if (Value.isNull())
    return A.constant(0, width(C));
  Number Result = A.fromCanonical(Value, width(C), isSigned(C));
  // An array starts with any integers in it.
  if (NeedsRange && (C.What == Kind::Bits || C.What == Kind::Unwritten))
    E.constrain(A.range(Result));
  return Result;
}

void Storage::write(const Column &C, const Pointer &At, const Number &Value) {
  Term New = A.canonical(Value, isSigned(C));
  Terms Targets, Values;
  std::vector<Candidate> Owners = candidates(*C.In, At.Object);
  for (const auto &[Owner, IsChosen] : Owners) {
    const Row &R = row(C, Owner);
    if (R.IsConstant)
      continue;
    Term Here = Owners.size() == 1 ? boolean(true) : IsChosen;
    for (auto [I, Variable] : enumerate(R.Cells)) {
      Term Hit = Here;
      // A copy of the struct also visits elements that the member lacks.
      if (R.Cells.size() > 1 || (C.In->Struct && !R.IsArray))
        Hit = conjunction(
            {Here,
             A.equal(At.Index, A.constant(R.First + int64_t(I), IndexWidth))});
      if (Hit.is_false())
        continue;
      Term Cell = Owner ? Variable : Term(z3::select(Variable, At.Object.T));
      Cell =
          R.IsArray
              ? Term(z3::store(Cell, At.Index.T,
                               choice(Hit, New, z3::select(Cell, At.Index.T))))
              : choice(Hit, New, Cell);
      Targets.push_back(Variable);
      Values.push_back(Owner ? Cell
                             : Term(z3::store(Variable, At.Object.T, Cell)));
    }
  }
  E.assign(Targets, Values);
}

void Storage::reset(const Column &C, const Number &Object,
                    const std::optional<Number> &Value) {
  for (const auto &[Owner, IsChosen] : candidates(*C.In, Object)) {
    const Row &R = row(C, Owner);
    for (const Term &Variable : R.IsConstant ? Terms() : R.Cells) {
      Term New = Value ? A.canonical(*Value, isSigned(C))
                       : arbitraryCell(C, baseName(Variable), R.IsArray);
      if (Value && R.IsArray)
        New = z3::const_array(A.sort(IndexWidth), New);
      if (!Owner)
        New = z3::store(Variable, Object.T, New);
      E.assign(Variable, choice(IsChosen, New, Variable));
    }
  }
}

Term Storage::arbitraryCell(const Column &C, const std::string &Name,
                            bool IsArray) {
  if (!IsArray && C.What == Kind::Bits)
    return A.arbitrary(Name, width(C), isSigned(C)).T;
  Term New = freshVariable(Name, rowSort(C, IsArray));
  E.havoc(New);
  return New;
}

void Storage::resetAll(const Column &C, const Term &Condition) {
  Number Any = A.variable("any", Pointer::ObjectWidth, true);
  for (const Candidate &Each : candidates(*C.In, Any)) {
    const Row &R = row(C, Each.Owner);
    const MemoryObject *Owner = Each.Owner;
    if (R.IsConstant ||
        (Owner &&
         (C.Of ? core::hasTrait(*Owner->Site, core::Trait::DeclaredConst)
               : !Owner->IsHeap)))
      continue;
    for (const Term &Variable : R.Cells) {
      Term New = Each.Owner ? arbitraryCell(C, baseName(Variable), R.IsArray)
                            : freshCopy(Variable);
      if (!Each.Owner)
        E.havoc(New);
      E.assign(Variable, choice(Condition, New, Variable));
    }
  }
}

Number Storage::newObject(const Region &R) {
  Term &Counter = Counters[&R];
  if (Counter.isNull())
    Counter =
        global("next.object",
               A.constant(Layout.firstDynamicId(), Pointer::ObjectWidth).T);
  Number Object = A.define(
      "object", A.fromCanonical(Counter, Pointer::ObjectWidth, true), false);
  // True by construction, but an engine would have to find it for each loop.
  E.constrain(A.compare(CmpInst::ICMP_SGE, Object,
                        A.constant(Layout.firstDynamicId(), Object.Width)));
  E.assign(Counter,
           A.exact(Instruction::Add, Object, A.constant(1, Object.Width), true)
               .Value.T);
  return Object;
}

void Storage::initialise() { E.assign(Initialised, InitialValues); }

} // namespace hornbeam

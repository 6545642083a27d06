//===- Contents.cpp - Writes, and the reads that meet them ----------------===//

#include "Execute/Symbolic/Contents.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::symbolic {

using Cell = Contents::Cells::Cell;
using CellMap = std::map<uint64_t, Cell>;

/// No access that passes its checks has a higher offset, so sums cannot wrap.
static bool isPlainOffset(Expr Offset) {
  return Offset.isConstant() && Offset.value().isNonNegative();
}

/// The first cell that ends after \p Offset.
static CellMap::iterator firstCellFrom(CellMap &Cells, uint64_t Offset) {
  auto Next = Cells.upper_bound(Offset);
  if (Next != Cells.begin() &&
      std::prev(Next)->first + std::prev(Next)->second.Bytes > Offset)
    --Next;
  return Next;
}

static void cutAt(CellMap &Cells, uint64_t Offset) {
  auto Found = firstCellFrom(Cells, Offset);
  if (Found == Cells.end() || Found->first >= Offset)
    return;
  Cell &Old = Found->second;
  unsigned Kept = Offset - Found->first;
  Cells[Offset] = {Old.Whole, Old.First + Kept, Old.Bytes - Kept};
  Old.Bytes = Kept;
}

History merge(Expr Condition, History Then, History Else) {
  if (Then == Else || Condition.isConstant())
    return Condition.isFalse() ? Else : Then;
  return makeHistory(
      Contents::Choice{Condition, std::move(Then), std::move(Else)});
}

void write(History &Target, Expr Offset, const Scalar &Value, unsigned Bytes) {
  if (!isPlainOffset(Offset)) {
    Target = makeHistory(Contents::Write{Offset, Value, Bytes, Target});
    return;
  }
  if (Target.use_count() > 1 ||
      !std::holds_alternative<Contents::Cells>(Target->Form))
    Target = makeHistory(Contents::Cells{{}, Target});
  Target->Known.clear();
  CellMap &Cells = std::get<Contents::Cells>(Target->Form).ByOffset;
  uint64_t Start = Offset.value().getZExtValue();
  cutAt(Cells, Start);
  cutAt(Cells, Start + Bytes);
  Cells.erase(Cells.lower_bound(Start), Cells.lower_bound(Start + Bytes));
  Cells[Start] = {Value, 0, Bytes};
}

namespace {

/// Whether \p E can have this value, as far as is evident.
bool mayBe(Expr E, int64_t Value) {
  APInt Bits = APInt(64, Value).sextOrTrunc(E.width());
  return E->Known.One.isSubsetOf(Bits) && !E->Known.Zero.intersects(Bits) &&
         E->Range.contains(Bits);
}

bool isMultiple(Expr E, unsigned Of) {
  return isPowerOf2_32(Of) && E->Known.countMinTrailingZeros() >= Log2_32(Of);
}

/// One read of one step of a history.
class Reader {
public:
  Reader(Contents &Whole, const Access &Wanted, AddressSpace &Space,
         Script &Out)
      : Whole(Whole), Wanted(Wanted), Offset(Wanted.Offset),
        Bytes(Wanted.Bytes), Space(Space), Out(Out) {}

  Scalar operator()(Contents::Fresh &Form) {
    using Kind = Contents::Fresh::Kind;
    if (Bytes == 1)
      return chooseByte(Form);
    Expr Bits = byBytes();
    if (!Wanted.WantsPointer) {
      if (Form.What != Kind::Unmodelled)
        Out.Inputs.push_back(Bits);
      return Bits;
    }
    Pointer Any = pointerInto(Form.What == Kind::Supplied ? Bare : Wild, Bits);
    Out.Conventions.push_back(
        implies(Space.isNull(Any.front()), equal(Bits, 0)));
    return Any;
  }

  Scalar operator()(Contents::Filled &Form) {
    return asWanted(Bytes == 1 ? Form.Byte : byBytes());
  }

  Scalar operator()(Contents::Choice &Form) {
    return either(
        Form.Condition, [&] { return from(Form.Then); },
        [&] { return from(Form.Else); });
  }

  Scalar operator()(Contents::Cells &Form) {
    if (isPlainOffset(Offset))
      return readCells(Form, Offset.value().getZExtValue());
    Scalar Result = from(Form.Before);
    uint64_t Next = Offset->Range.getUnsignedMin().getZExtValue();
    uint64_t Last = Offset->Range.getUnsignedMax().getZExtValue();
    for (auto It = firstCellFrom(Form.ByOffset, Next);
         It != Form.ByOffset.end(); ++It) {
      uint64_t FirstToTouch =
          It->first - std::min<uint64_t>(It->first, Bytes - 1);
      if (FirstToTouch > Last)
        break;
      for (Next = std::max(Next, FirstToTouch);
           Next < It->first + It->second.Bytes; ++Next)
        if (mayBe(Offset, Next))
          Result = merge(equal(Offset, Next), readCells(Form, Next), Result);
    }
    return Result;
  }

  Scalar operator()(Contents::Write &Form) {
    Expr Ahead = Offset - Form.Offset, Straddles = flag(false);
    SmallVector<int64_t> Within;
    for (int64_t At = 1 - int64_t(Bytes); At < Form.Bytes; ++At)
      if (!mayBe(Ahead, At))
        continue;
      else if (At >= 0 && At + Bytes <= Form.Bytes)
        Within.push_back(At);
      else
        Straddles = Straddles | equal(Offset, Form.Offset + At);
    return unlessStraddling(Straddles, [&] {
      Scalar Result;
      if (!Ahead.isConstant() || Within.empty())
        Result = from(Form.Before);
      for (int64_t At : Within)
        Result = merge(equal(Offset, Form.Offset + At),
                       asWanted(partOf(Form.Written, At, Bytes)), Result);
      return Result;
    });
  }

  Scalar operator()(Contents::Block &Form) {
    Expr Ahead = Offset - Form.Offset, Starts = less(Ahead, Form.Length);
    Expr Straddles = flag(false);
    if (!isMultiple(Ahead, Bytes) || !isMultiple(Form.Length, Bytes))
      Straddles = less(Ahead + (Bytes - 1), Form.Length + (Bytes - 1)) &
                  ~(Starts & atMost(Ahead + Bytes, Form.Length));
    return unlessStraddling(Straddles, [&] {
      Access There{Form.SourceOffset + Ahead, Bytes, Wanted.WantsPointer};
      return either(
          Starts, [&] { return read(*Form.Source, There, Space, Out); },
          [&] { return from(Form.Before); });
    });
  }

private:
  Scalar from(const History &Earlier) {
    return read(*Earlier, Wanted, Space, Out);
  }

  Expr bitsOf(const Scalar &Value) {
    if (!Value.isPointer())
      return Value.Bits;
    Space.expose(Value.Targets);
    return Space.addressOf(Value.Targets);
  }

  Scalar asWanted(const Scalar &Value) {
    if (!Wanted.WantsPointer)
      return bitsOf(Value);
    return Value.isPointer() ? Value.Targets : Space.pointerAt(Value.Bits);
  }

  Scalar partOf(const Scalar &Value, unsigned First, unsigned Count) {
    if (Value.isPointer() && 8 * Count == Space.WordWidth)
      return Value;
    return slice(bitsOf(Value), 8 * First, 8 * Count);
  }

  Expr byBytes() {
    Expr Bits;
    for (unsigned At = 0; At < Bytes; ++At) {
      Expr Next = read(Whole, {Offset + At, 1}, Space, Out).Bits;
      Bits = Bits ? concat(Next, Bits) : Next;
    }
    return Bits;
  }

  /// \p Otherwise is the result if the read takes all or nothing of the write.
  /// Few programs put a pointer together from parts at symbolic offsets, and to
  /// allow for that would cost all others the addresses of their objects.
  Scalar unlessStraddling(Expr Straddles, function_ref<Scalar()> Otherwise) {
    if (Straddles.isTrue() || (!Straddles.isFalse() && !Wanted.WantsPointer))
      return asWanted(byBytes());
    return either(
        Straddles, [&] { return pointerInto(Wild, variable(Space.WordWidth)); },
        Otherwise);
  }

  Expr chooseByte(Contents::Fresh &Form) {
    Expr Own = variable(8), Result = Own;
    for (auto [Earlier, Byte] :
         reverse(Offset.isConstant() ? Form.SymbolicReads : Form.Reads))
      Result = select(equal(Offset, Earlier), Byte, Result);
    Form.Reads.emplace_back(Offset, Own);
    if (!Offset.isConstant())
      Form.SymbolicReads.emplace_back(Offset, Own);
    return Result;
  }

  Scalar readCells(Contents::Cells &Form, uint64_t Start) {
    uint64_t End = Start + Bytes;
    auto Next = firstCellFrom(Form.ByOffset, Start);
    Expr Bits;
    for (uint64_t At = Start, Count = 0; At < End; At += Count) {
      uint64_t Written = Next == Form.ByOffset.end() ? End : Next->first;
      Scalar Part;
      if (At < Written) {
        Count = std::min(Written, End) - At;
        Access Gap{Space.word(At), unsigned(Count),
                   Wanted.WantsPointer && Count == Bytes};
        Part = read(*Form.Before, Gap, Space, Out);
      } else {
        const Cell &Own = Next++->second;
        Count = std::min(Written + Own.Bytes, End) - At;
        Part = partOf(Own.Whole, Own.First + (At - Written), Count);
      }
      if (Count == Bytes)
        return asWanted(Part);
      Bits = Bits ? concat(bitsOf(Part), Bits) : bitsOf(Part);
    }
    return asWanted(Bits);
  }

  Contents &Whole;
  const Access &Wanted;
  const Expr Offset;
  const unsigned Bytes;
  AddressSpace &Space;
  Script &Out;
};

} // namespace

Scalar read(Contents &From, const Access &Wanted, AddressSpace &Space,
            Script &Out) {
  Reader Step(From, Wanted, Space, Out);
  if (std::holds_alternative<Contents::Cells>(From.Form) &&
      isPlainOffset(Wanted.Offset))
    return std::visit(Step, From.Form);
  std::pair Key(Wanted.Offset.id(), 2 * Wanted.Bytes + Wanted.WantsPointer);
  if (auto Known = From.Known.find(Key); Known != From.Known.end())
    return Known->second;
  Scalar Result = std::visit(Step, From.Form);
  From.Known[Key] = Result;
  return Result;
}

} // namespace hornbeam::symbolic

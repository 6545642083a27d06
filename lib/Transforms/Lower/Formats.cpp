//===- Formats.cpp - printf and scanf with a constant format --------------===//
//
// The model of printf interprets its format in a loop, which costs a Horn
// solver dearly. Most calls have a constant format and an unused result, and
// then all that matters is which strings they read.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Lower/Translation.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

static std::optional<StringRef> constantText(const CallBase &Call,
                                             unsigned Position) {
  StringRef Text;
  if (Position < Call.arg_size() &&
      Call.getArgOperand(Position)->getType()->isPointerTy() &&
      getConstantStringInfo(Call.getArgOperand(Position), Text,
                            /*TrimAtNul=*/false) &&
      Text.contains('\0'))
    return Text.take_until([](char C) { return C == '\0'; });
  return std::nullopt;
}

namespace {
/// What one argument of printf is for.
struct Role {
  bool IsString = false;
  /// The most bytes that are read: a constant, or the previous argument.
  std::optional<uint32_t> Precision;
  bool FollowsPrecision = false;
};
} // namespace

static std::optional<Role> roleOfString(StringRef Options) {
  Role Own{/*IsString=*/true};
  StringRef Digits = Options.split('.').second;
  Own.FollowsPrecision = Digits == "*";
  if (Own.FollowsPrecision || !Options.contains('.'))
    return Own;
  bool IsNumber =
      Digits.empty() || !Digits.getAsInteger(10, Own.Precision.emplace());
  Own.Precision = Own.Precision.value_or(0);
  return IsNumber ? std::optional(Own) : std::nullopt;
}

/// Whether a width or a precision may take the length near INT_MAX.
static bool mayHaveHugeField(StringRef Format) {
  static const Regex Huge("%[-+ #0-9.]*([*]|[1-9][0-9]{5})");
  return Huge.match(Format);
}

/// Nothing if some directive may do more than read its arguments.
static std::optional<SmallVector<Role>> readRoles(StringRef Format) {
  SmallVector<Role> Roles;
  while ((Format = Format.substr(Format.find('%'))).consume_front("%")) {
    StringRef Options = Format.take_while([](char C) {
      return StringRef("-+ #0123456789.*hlLjztq").contains(C);
    });
    Format = Format.drop_front(Options.size());
    Roles.append(Options.count('*'), Role());
    if (Format.consume_front("%"))
      continue;
    std::optional<Role> Next;
    if (Format.starts_with("s") && !Options.contains('l'))
      Next = roleOfString(Options);
    else if (Format.find_first_of("diuoxXcpaAeEfFgG") == 0)
      Next.emplace();
    if (!Next)
      return std::nullopt;
    Roles.push_back(*Next);
  }
  return Roles;
}

namespace {
/// A directive of printf that only reads its one argument.
struct Field {
  char Conversion;
  unsigned Bits = 32;
  uint64_t Width = 0;
  /// Whether its length follows from the width and the digits alone.
  bool IsPlain = true;
};

struct Layout {
  uint64_t LiteralLength = 0;
  SmallVector<Field> Fields;
};
} // namespace

static std::optional<Layout> readLayout(StringRef Format, unsigned LongBits) {
  Layout Found;
  while (!Format.empty()) {
    if (!Format.consume_front("%") || Format.starts_with("%")) {
      ++Found.LiteralLength;
      Format = Format.drop_front();
      continue;
    }
    Field Next{};
    Format = Format.ltrim("-0");
    if (!Format.empty() && isDigit(Format.front()) &&
        (Format.consumeInteger(10, Next.Width) || Next.Width > INT32_MAX))
      return std::nullopt;
    StringRef Options = Format.take_while(
        [](char C) { return StringRef("-+ #0123456789.hL").contains(C); });
    Format = Format.drop_front(Options.size());
    Next.IsPlain = Options.empty();
    bool IsLong = Format.find_first_of("lz") == 0;
    Next.Bits = Format.consume_front("ll") ? 64
                : Format.consume_front("l") || Format.consume_front("z")
                    ? LongBits
                    : 32;
    Next.Conversion = Format.empty() ? '\0' : Format.front();
    if (StringRef("sc").contains(Next.Conversion)
            ? IsLong || !Next.IsPlain
            : !StringRef("diuxXopaAeEfFgG").contains(Next.Conversion))
      return std::nullopt;
    Format = Format.drop_front();
    Next.IsPlain &= StringRef("diuxXsc").contains(Next.Conversion);
    Found.Fields.push_back(Next);
  }
  return Found;
}

/// The length of \p Number in \p Base, with no branch.
static Value *countCharacters(Builder &B, Value *Number, unsigned Base,
                              bool IsSigned) {
  Value *Count = B.getInt64(1);
  auto AddIf = [&](Value *Condition) {
    Count = B.CreateAdd(Count, B.CreateZExt(Condition, B.getInt64Ty()));
  };
  unsigned Bits = Number->getType()->getIntegerBitWidth();
  if (IsSigned)
    AddIf(B.CreateIsNeg(Number));
  for (uint64_t Power = 1; Power <= maxUIntN(Bits - IsSigned) / Base;) {
    Power *= Base;
    APInt Limit(Bits, Power);
    AddIf(IsSigned ? B.CreateOr(B.CreateICmpSGE(Number, B.getInt(Limit)),
                                B.CreateICmpSLE(Number, B.getInt(-Limit)))
                   : B.CreateICmpUGE(Number, B.getInt(Limit)));
  }
  return Count;
}

/// For sprintf and snprintf. The interpreter runs the model, and the Horn
/// clauses get only the length of the text.
std::optional<Parts> FunctionTranslation::callPrintToText(const CallBase &Call,
                                                          StringRef Name) {
  unsigned First = Name == "sprintf" ? 2 : 3;
  std::optional<StringRef> Format = constantText(Call, First - 1);
  auto Found =
      Format ? readLayout(*Format, DL.getPointerSizeInBits()) : std::nullopt;
  const auto *Model = dyn_cast_or_null<Function>(Shared.model(Name));
  const auto *Measure = dyn_cast_or_null<Function>(Shared.model("strlen"));
  // Only the model looks where its strings lie.
  if (!Found || !Model || !Measure || isChecked(PropertyKind::Overlap) ||
      Call.getFunctionType() != Model->getFunctionType() ||
      Call.arg_size() != First + Found->Fields.size())
    return std::nullopt;
  for (auto [Each, Arg] : zip(Found->Fields, drop_begin(Call.args(), First)))
    if (Each.IsPlain &&
        (Each.Conversion == 's' ? Arg->getType() != B.getPtrTy()
                                : !Arg->getType()->isIntegerTy(Each.Bits)))
      return std::nullopt;

  auto LengthOf = [&](const Field &Each, unsigned Position) -> Value * {
    if (!Each.IsPlain)
      return B.CreateZExt(
          B.unmodelled(B.getInt32Ty(), "the C library's printed length"),
          B.getInt64Ty());
    if (Each.Conversion == 'c')
      return B.getInt64(1);
    Value *Arg = scalar(Call.getArgOperand(Position));
    if (Each.Conversion != 's')
      return countCharacters(B, Arg, toLower(Each.Conversion) == 'x' ? 16 : 10,
                             StringRef("di").contains(Each.Conversion));
    if (std::optional<StringRef> Text = constantText(Call, Position))
      return B.getInt64(Text->size());
    CallInst *Length = B.CreateCall(Shared.function(*Measure, here()), Arg);
    core::setMark(*Length, core::Mark::Hidden);
    return B.CreateZExt(Length, B.getInt64Ty());
  };
  auto Summarise = [&]() -> Parts {
    Value *Length = B.getInt64(Found->LiteralLength);
    for (auto [Position, Each] : enumerate(Found->Fields)) {
      Value *Own = LengthOf(Each, First + Position);
      Value *Width = B.getInt64(Each.Width);
      Length = B.CreateAdd(
          Length, B.CreateSelect(B.CreateICmpULT(Own, Width), Width, Own));
    }
    callModel("__hornbeam_print_some_text",
              {scalar(Call.getArgOperand(0)),
               First == 3 ? scalar(Call.getArgOperand(1))
                          : Constant::getAllOnesValue(B.getWordTy()),
               Length});
    return {B.CreateSelect(B.CreateICmpULE(Length, B.getInt64(INT32_MAX)),
                           B.CreateTrunc(Length, B.getInt32Ty()),
                           B.getInt32(~0U))};
  };
  return B.either(
      B.primitive(Primitive::IsConcrete, {}, "a computation of the C library"),
      [&] {
        return callCode(Call, Shared.function(*Model, here()),
                        Model->getFunctionType());
      },
      Summarise);
}

void FunctionTranslation::requireStream(const CallBase &Call,
                                        unsigned Position) {
  if (Position < Call.arg_size() && checksAccesses())
    requireAccess(adapt(scalar(Call.getArgOperand(Position)), B.getPtrTy()),
                  B.getWord(1), /*Writes=*/false);
}

void FunctionTranslation::useOutputStream(const CallBase &Call,
                                          StringRef Name) {
  std::optional<unsigned> StreamAt;
  if (is_contained({"fprintf", "fputs", "putc", "fputc"}, Name))
    StreamAt = Name == "fprintf" ? 0 : 1;
  // Only these can tell that there has been output.
  bool IsNoticed = Shared.usesAny({"ferror", "ferror_unlocked", "setvbuf",
                                   "setbuf", "setbuffer", "__errno_location"});
  // Only the model knows whether a standard stream has been closed.
  bool MayBeClosed = checksAccesses() && Shared.uses("fclose");
  if (StreamAt && (IsNoticed || MayBeClosed))
    callModel(IsNoticed ? "__hornbeam_output" : "__hornbeam_require_stream",
              scalar(Call.getArgOperand(*StreamAt)));
  else if (StreamAt)
    requireStream(Call, *StreamAt);
  else if (Name != "dprintf" && (IsNoticed || MayBeClosed))
    callModel(IsNoticed ? "__hornbeam_standard_output"
                        : "__hornbeam_require_stdout",
              {});
  useKeptMemory();
}

std::optional<Parts> FunctionTranslation::callPrint(const CallBase &Call,
                                                    StringRef Name) {
  if (Name == "sprintf" || Name == "snprintf")
    return callPrintToText(Call, Name);
  // The models say what output does to memory and to pushback.
  if (Shared.usesAny({"fmemopen", "open_memstream"}) ||
      (Name == "dprintf" && Shared.usesAny({"pipe", "pipe2", "socketpair"})))
    return std::nullopt;
  SmallVector<Role> Roles;
  unsigned First = 0;
  // Whether it may set errno otherwise than any output does.
  bool MayFail = Name == "dprintf";
  if (Name == "puts" || Name == "fputs") {
    Roles = {{/*IsString=*/true}};
  } else if (is_contained({"printf", "fprintf", "dprintf"}, Name)) {
    First = Name == "printf" ? 1 : 2;
    std::optional<StringRef> Format = constantText(Call, First - 1);
    auto Found = Format ? readRoles(*Format) : std::nullopt;
    if (!Found)
      return std::nullopt;
    Roles = std::move(*Found);
    MayFail |= mayHaveHugeField(*Format);
  } else if (!is_contained({"putchar", "putc", "fputc"}, Name)) {
    return std::nullopt;
  }
  if (Call.arg_size() < First + Roles.size() ||
      (is_contained({"fputs", "putc", "fputc"}, Name) && Call.arg_size() < 2))
    return std::nullopt;

  auto ReadString = [&](const Role &Own, unsigned Position) {
    Value *Text = adapt(scalar(Call.getArgOperand(Position)), B.getPtrTy());
    // A negative precision is none, and as a size it is no limit.
    if (Own.FollowsPrecision)
      callModel(
          "strnlen",
          {Text, B.CreateSExt(adapt(scalar(Call.getArgOperand(Position - 1)),
                                    B.getInt32Ty()),
                              B.getWordTy())});
    else if (Own.Precision)
      callModel("strnlen", {Text, B.getWord(*Own.Precision)});
    else
      callModel("strlen", Text);
  };
  auto Summarise = [&] {
    useOutputStream(Call, Name);
    for (auto [Position, Each] : enumerate(Roles))
      if (Each.IsString && checksAccesses() &&
          !constantText(Call, First + Position))
        ReadString(Each, First + Position);
    return unmodelled(Call.getType(), "the C library's printed length");
  };
  if (Call.use_empty() && !(MayFail && Shared.uses("__errno_location")))
    return Summarise();

  // The interpreter gets the exact result, and errno, from the model.
  const auto *Model = dyn_cast_or_null<Function>(Shared.model(Name));
  if (First == 0 || !Model ||
      Call.getFunctionType() != Model->getFunctionType())
    return std::nullopt;
  return B.either(
      B.primitive(Primitive::IsConcrete, {}, "a computation of the C library"),
      [&] {
        return callCode(Call, Shared.function(*Model, here()),
                        Model->getFunctionType());
      },
      [&] {
        clobberErrno();
        return Summarise();
      });
}

namespace {
/// What scanf has seen of the next character, as in Library/descriptors.c.
enum class Lookahead : uint8_t { AnyCharacter, Separator, Mismatch, NoSpace };

/// What one conversion of scanf stores.
struct Target {
  unsigned Width;
  bool IsCharacter = false;
  /// Whether the format skips spaces just before it, and just after it.
  bool FollowsSpace = false, PrecedesSpace = false;

  Lookahead leaves() const {
    return PrecedesSpace ? Lookahead::NoSpace
           : IsCharacter ? Lookahead::AnyCharacter
                         : Lookahead::Separator;
  }
};
} // namespace

/// Nothing unless all are integers or characters, with at most spaces or some
/// punctuation between them.
static std::optional<SmallVector<Target>> readTargets(StringRef Format,
                                                      unsigned LongBits) {
  SmallVector<Target> Targets;
  while (!Format.empty()) {
    bool FollowsSpace = isSpace(Format.front());
    Format = Format.ltrim();
    if (Format.empty())
      break;
    if (!Format.consume_front("%")) {
      // Text that is matched tells more of the input than a Lookahead can.
      if (Targets.empty() || Targets.back().IsCharacter ||
          !StringRef(",:;/").contains(Format.front()))
        return std::nullopt;
      Format = Format.drop_front().ltrim();
      if (Format.starts_with("%c") || !Format.consume_front("%"))
        return std::nullopt;
    }
    if (Format.consume_front("c")) {
      Targets.push_back({8, true, FollowsSpace});
    } else {
      Targets.push_back(
          {Format.consume_front("hh")                               ? 8
           : Format.consume_front("h")                              ? 16
           : Format.consume_front("ll")                             ? 64
           : Format.consume_front("l") || Format.consume_front("z") ? LongBits
                                                                    : 32});
      if (Format.find_first_of("diuxXo") != 0)
        return std::nullopt;
      Format = Format.drop_front();
    }
    Targets.back().PrecedesSpace = !Format.empty() && isSpace(Format.front());
  }
  if (Targets.empty())
    return std::nullopt;
  return Targets;
}

// The first input is the number of conversions that succeed, or EOF, and each
// of those takes one more. The replay harness reads them in the same order.
std::optional<Parts> FunctionTranslation::callScan(const CallBase &Call,
                                                   StringRef Name) {
  if (!Name.consume_front("__isoc99_"))
    Name.consume_front("__isoc23_");
  unsigned FormatAt = Name == "scanf" ? 0 : 1;
  std::optional<StringRef> Format = constantText(Call, FormatAt);
  if ((Name != "scanf" && Name != "fscanf") || !Format ||
      !Call.getType()->isIntegerTy(32) || any_of(Call.args(), [&](auto &A) {
        return A->getType() != B.getPtrTy();
      }))
    return std::nullopt;
  auto Targets = readTargets(*Format, DL.getPointerSizeInBits());
  if (!Targets || Targets->size() != Call.arg_size() - FormatAt - 1)
    return std::nullopt;

  const auto *Standard =
      dyn_cast_or_null<GlobalVariable>(Shared.model("stdin"));
  if (!Standard)
    return std::nullopt;
  Value *Stream = FormatAt == 1
                      ? scalar(Call.getArgOperand(0))
                      : B.CreateLoad(B.getPtrTy(), Shared.variable(*Standard));
  auto LookAhead = [&](Lookahead Next) {
    callModel("__hornbeam_look_ahead",
              {Stream, B.getInt32(static_cast<unsigned>(Next))});
  };
  Value *Count = B.choose(Primitive::Input, B.getInt32Ty(),
                          "__hornbeam_input_scanf_result");
  B.primitive(Primitive::Constrain, B.CreateICmpSGE(Count, B.getInt32(~0U)));
  B.primitive(Primitive::Constrain,
              B.CreateICmpSLE(Count, B.getInt32(Targets->size())));
  const Target &First = Targets->front();
  if (First.IsCharacter)
    B.primitive(Primitive::Constrain, B.CreateIsNotNull(Count));
  callModel(
      "__hornbeam_start_scan",
      {Stream, Count, B.getInt32(!First.IsCharacter || First.FollowsSpace)});
  clobberErrno();
  for (auto [Position, Entry] : enumerate(*Targets)) {
    const Target &Each = Entry;
    Value *Place = scalar(Call.getArgOperand(FormatAt + 1 + Position));
    Type *Ty = B.getIntNTy(Each.Width);
    B.when(B.CreateICmpSGT(Count, B.getInt32(Position)), [&] {
      Value *Read =
          B.choose(Primitive::Input, Ty,
                   "__hornbeam_input_scanf" + Twine(Ty->getIntegerBitWidth()));
      if (Each.FollowsSpace && Each.IsCharacter)
        for (char Space : StringRef(" \t\n\v\f\r"))
          B.primitive(Primitive::Constrain,
                      B.CreateICmpNE(Read, B.getInt8(Space)));
      else if (Each.IsCharacter)
        callModel("__hornbeam_scan_character",
                  {Stream, B.CreateZExt(Read, B.getInt32Ty())});
      requireAccess(Place, B.getWord(DL.getTypeStoreSize(Ty)),
                    /*Writes=*/true);
      B.CreateStore(Read, Place);
      LookAhead(Each.leaves());
    });
    // Only the end of the input stops a %c.
    B.when(B.CreateICmpEQ(Count, B.getInt32(Position)), [&] {
      if (Each.IsCharacter)
        callModel("__hornbeam_end_scan", Stream);
      else
        LookAhead(Lookahead::Mismatch);
    });
  }
  return Parts{Count};
}

} // namespace hornbeam::lowering

//===- Formats.cpp - printf and scanf with a constant format --------------===//
//
// The model of printf interprets its format in a loop, which costs a Horn
// solver dearly. Most calls have a constant format and an unused result, and
// then all that matters is which strings they read.
//
//===----------------------------------------------------------------------===//

#include "Lower/Translation.h"
#include "llvm/Analysis/ValueTracking.h"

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
enum class Role : uint8_t { Number, String, BoundedString };
} // namespace

/// Nothing if some directive may do more than read its arguments.
static std::optional<SmallVector<Role>> readRoles(StringRef Format) {
  SmallVector<Role> Roles;
  while ((Format = Format.substr(Format.find('%'))).consume_front("%")) {
    StringRef Options = Format.take_while([](char C) {
      return StringRef("-+ #0123456789.*hlLjztq").contains(C);
    });
    Format = Format.drop_front(Options.size());
    Roles.append(Options.count('*'), Role::Number);
    if (Format.consume_front("%"))
      continue;
    if (Format.starts_with("s") && !Options.contains('l'))
      Roles.push_back(Options.contains('.') ? Role::BoundedString
                                            : Role::String);
    else if (Format.find_first_of("diuoxXcpaAeEfFgG") == 0)
      Roles.push_back(Role::Number);
    else
      return std::nullopt;
  }
  return Roles;
}

std::optional<Parts> FunctionTranslation::callPrint(const CallBase &Call,
                                                    StringRef Name) {
  // The models say what output does to errno.
  if (!Call.use_empty() || Shared.uses("__errno_location"))
    return std::nullopt;
  bool ChecksReads = isChecked(PropertyKind::Null) ||
                     isChecked(PropertyKind::Bounds) ||
                     isChecked(PropertyKind::Lifetime);
  SmallVector<Role> Roles;
  unsigned First = 0;
  if (Name == "puts" || Name == "fputs") {
    Roles = {Role::String};
  } else if (is_contained({"printf", "fprintf", "dprintf"}, Name)) {
    First = Name == "printf" ? 1 : 2;
    std::optional<StringRef> Format = constantText(Call, First - 1);
    auto Found = Format ? readRoles(*Format) : std::nullopt;
    if (!Found)
      return std::nullopt;
    Roles = std::move(*Found);
  } else if (!is_contained({"putchar", "putc", "fputc", "fflush"}, Name)) {
    return std::nullopt;
  }
  if (Call.arg_size() < First + Roles.size() ||
      (ChecksReads && is_contained(Roles, Role::BoundedString)))
    return std::nullopt;

  for (auto [Position, Each] : enumerate(Roles)) {
    const Value *Arg = Call.getArgOperand(First + Position);
    if (Each == Role::String && ChecksReads &&
        !constantText(Call, First + Position))
      callModel("strlen", adapt(scalar(Arg), B.getPtrTy()));
  }
  useKeptMemory();
  return unmodelled(Call.getType(), "an unused result");
}

/// The width in bits of each target; nothing unless all are integers or chars.
static std::optional<SmallVector<unsigned>> targetWidths(StringRef Format,
                                                         unsigned LongBits) {
  SmallVector<unsigned> Widths;
  while ((Format = Format.substr(Format.find('%'))).consume_front("%")) {
    if (Format.consume_front("%"))
      continue;
    if (Format.consume_front("c")) {
      Widths.push_back(8);
      continue;
    }
    Widths.push_back(Format.consume_front("hh")   ? 8
                     : Format.consume_front("h")  ? 16
                     : Format.consume_front("ll") ? 64
                     : Format.consume_front("l") || Format.consume_front("z")
                         ? LongBits
                         : 32);
    if (Format.find_first_of("diuxXo") != 0)
      return std::nullopt;
  }
  return Widths;
}

/// Whether any character matches the first directive, as for " %c".
static bool startsWithCharacter(StringRef &Format) {
  Format = Format.ltrim();
  return Format.consume_front("%c");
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
  auto Widths = targetWidths(*Format, DL.getPointerSizeInBits());
  if (!Widths || Widths->size() != Call.arg_size() - FormatAt - 1)
    return std::nullopt;

  useKeptMemory();
  clobberErrno();
  Value *Count = B.choose(Primitive::Input, B.getInt32Ty(),
                          "__hornbeam_input_scanf_result");
  B.primitive(Primitive::Constrain, B.CreateICmpSGE(Count, B.getInt32(~0U)));
  B.primitive(Primitive::Constrain,
              B.CreateICmpSLE(Count, B.getInt32(Widths->size())));
  if (startsWithCharacter(*Format))
    B.primitive(Primitive::Constrain, B.CreateIsNotNull(Count));
  for (auto [Position, Width] : enumerate(*Widths)) {
    Value *Target = scalar(Call.getArgOperand(FormatAt + 1 + Position));
    Type *Ty = B.getIntNTy(Width);
    B.when(B.CreateICmpSGT(Count, B.getInt32(Position)), [&] {
      Value *Read =
          B.choose(Primitive::Input, Ty,
                   "__hornbeam_input_scanf" + Twine(Ty->getIntegerBitWidth()));
      requireAccess(Target, B.getWord(DL.getTypeStoreSize(Ty)),
                    /*Writes=*/true);
      B.CreateStore(Read, Target);
    });
  }
  return Parts{Count};
}

} // namespace hornbeam::lowering

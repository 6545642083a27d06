//===- Formats.cpp - printf and scanf with a constant format --------------===//
//
// The model of printf interprets its format in a loop, which costs a Horn
// solver dearly. Most calls have a constant format and an unused result, and
// then all that matters is which strings they read.
//
//===----------------------------------------------------------------------===//

#include "Lower/Translation.h"
#include "llvm/ADT/StringExtras.h"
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

void FunctionTranslation::requireStream(const CallBase &Call,
                                        unsigned Position) {
  if (Position < Call.arg_size() && checksAccesses())
    requireAccess(adapt(scalar(Call.getArgOperand(Position)), B.getPtrTy()),
                  B.getWord(1), /*Writes=*/false);
}

std::optional<Parts> FunctionTranslation::callPrint(const CallBase &Call,
                                                    StringRef Name) {
  // The models say what output does to errno, to memory and to pushback.
  if (!Call.use_empty() ||
      Shared.usesAny({"__errno_location", "fmemopen", "open_memstream"}) ||
      Name == "fflush")
    return std::nullopt;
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
  } else if (!is_contained({"putchar", "putc", "fputc"}, Name)) {
    return std::nullopt;
  }
  if (Call.arg_size() < First + Roles.size() ||
      (checksAccesses() && is_contained(Roles, Role::BoundedString)))
    return std::nullopt;

  bool HasStream = is_contained({"fprintf", "fputs", "putc", "fputc"}, Name);
  unsigned StreamAt = Name == "fprintf" ? 0 : 1;
  if (HasStream && StreamAt >= Call.arg_size())
    return std::nullopt;
  // Only these can tell that there has been output.
  if (!Shared.usesAny(
          {"ferror", "ferror_unlocked", "setvbuf", "setbuf", "setbuffer"})) {
    if (HasStream)
      requireStream(Call, StreamAt);
  } else if (HasStream) {
    callModel("__hornbeam_output", scalar(Call.getArgOperand(StreamAt)));
  } else {
    callModel("__hornbeam_standard_output", {});
  }
  for (auto [Position, Each] : enumerate(Roles)) {
    const Value *Arg = Call.getArgOperand(First + Position);
    if (Each == Role::String && checksAccesses() &&
        !constantText(Call, First + Position))
      callModel("strlen", adapt(scalar(Arg), B.getPtrTy()));
  }
  useKeptMemory();
  return unmodelled(Call.getType(), "an unused result");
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

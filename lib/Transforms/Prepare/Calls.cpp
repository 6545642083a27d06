//===- Calls.cpp - What each call means -----------------------------------===//

#include "Prepare/Calls.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/Regex.h"
#include <dlfcn.h>

using namespace llvm;

namespace hornbeam {

const Function *calleeOf(const CallBase &Call) {
  return dyn_cast<Function>(
      Call.getCalledOperand()->stripPointerCastsAndAliases());
}

bool matchesSignature(const CallBase &Call, const Function &Callee) {
  return !Callee.isVarArg() && Call.arg_size() >= Callee.arg_size() &&
         (Call.getType() == Callee.getReturnType() || Call.use_empty()) &&
         all_of(Callee.args(), [&](const Argument &Param) {
           return Call.getArgOperand(Param.getArgNo())->getType() ==
                  Param.getType();
         });
}

// No list could be as complete as the library itself.
bool isInCLibrary(StringRef Name) {
  static const std::array<void *, 2> Libraries = {
      dlopen("libc.so.6", RTLD_LAZY), dlopen("libm.so.6", RTLD_LAZY)};
  // These are linked statically, or exist only on 32-bit targets.
  if (is_contained({"atexit", "at_quick_exit", "pthread_atfork"}, Name) ||
      (Name.starts_with("__") && Name.contains("64")))
    return true;
  return any_of(Libraries, [&](void *Library) {
    return Library && dlsym(Library, Name.str().c_str());
  });
}

bool readsStandardStream(const Instruction &Load) {
  const auto *Variable = dyn_cast<GlobalVariable>(Load.getOperand(0));
  return Variable && Variable->isDeclaration() &&
         Load.getType()->isPointerTy() &&
         is_contained({"stdin", "stdout", "stderr"}, Variable->getName());
}

/// One letter for the result and for each argument: pointer, integer or other.
static std::string shapeOf(const CallBase &Call) {
  auto Letter = [](const Type *T) {
    return T->isPointerTy() ? 'p' : T->isIntegerTy() ? 'i' : '-';
  };
  std::string Shape(1, Letter(Call.getType()));
  for (const Use &Arg : Call.args())
    Shape += Letter(Arg->getType());
  return Shape;
}

static CallKind classifyIntrinsic(const CallBase &Call,
                                  const Function &Callee) {
  switch (Callee.getIntrinsicID()) {
  case Intrinsic::memcpy:
  case Intrinsic::memcpy_inline:
  case Intrinsic::memmove:
    return CallKind::Copy;
  case Intrinsic::memset:
  case Intrinsic::memset_inline:
    return CallKind::Fill;
  case Intrinsic::lifetime_start:
    return CallKind::LifetimeStart;
  case Intrinsic::lifetime_end:
    return CallKind::LifetimeEnd;
  case Intrinsic::trap:
  case Intrinsic::debugtrap:
  case Intrinsic::ubsantrap:
    return CallKind::Exit;
  case Intrinsic::dbg_declare:
  case Intrinsic::dbg_value:
  case Intrinsic::dbg_label:
  case Intrinsic::dbg_assign:
  case Intrinsic::donothing:
  case Intrinsic::experimental_noalias_scope_decl:
  case Intrinsic::prefetch:
  case Intrinsic::sideeffect:
  case Intrinsic::stackrestore:
  case Intrinsic::stacksave:
  case Intrinsic::vaend:
  case Intrinsic::var_annotation:
    return CallKind::NoEffect;
  default:
    return Callee.doesNotAccessMemory() &&
                   !StringRef(shapeOf(Call)).contains('p')
               ? CallKind::Computation
               : CallKind::Unmodelled;
  }
}

/// Output changes nothing, unless its result is used or its format has `%n`.
static bool isPlainOutput(const CallBase &Call, StringRef Name) {
  if (!Call.use_empty())
    return false;
  if (is_contained({"puts", "putchar", "putc", "fputc", "fputs", "fwrite",
                    "write", "fflush", "perror", "srand", "srandom", "sleep",
                    "usleep"},
                   Name))
    return true;
  unsigned FormatAt = Name == "printf" ? 0 : 1;
  StringRef Format;
  static const Regex Counts("%[-+ #0-9.*$hljzt]*n");
  return is_contained({"printf", "fprintf", "dprintf"}, Name) &&
         Call.arg_size() > FormatAt &&
         (Call.arg_size() == FormatAt + 1 ||
          (getConstantStringInfo(Call.getArgOperand(FormatAt), Format) &&
           !Counts.match(Format)));
}

CallKind classify(const CallBase &Call, const Function *Callee) {
  if (!Callee) {
    // An empty asm statement with no operands is only a compiler barrier.
    const auto *Asm = dyn_cast<InlineAsm>(Call.getCalledOperand());
    return Asm && Asm->getAsmString().empty() && shapeOf(Call) == "-" &&
                   Call.getType()->isVoidTy()
               ? CallKind::NoEffect
               : CallKind::Unmodelled;
  }
  if (!Callee->isDeclaration())
    return CallKind::Defined;
  if (Callee->isIntrinsic())
    return classifyIntrinsic(Call, *Callee);

  StringRef Name = Callee->getName();
  std::string Shape = shapeOf(Call);
  StringRef Args = StringRef(Shape).drop_front();
  if (Name == marker::Fail)
    return CallKind::Fail;
  if (Name == marker::Reach)
    return CallKind::Reach;
  if (Name == "__hornbeam_stream_flag" && Shape == "iippp")
    return CallKind::StreamFlag;
  if (Name.starts_with(marker::Uninitialised))
    return CallKind::Uninitialised;
  if (Name.starts_with(marker::LibraryInput) ||
      Name.starts_with("__VERIFIER_nondet_"))
    return CallKind::Input;
  if (is_contained({marker::Assume, marker::UserAssume, marker::BuiltinAssume},
                   Name))
    return Args == "i" || Args == "p" ? CallKind::Assume : CallKind::Unmodelled;
  if (is_contained({"abort", "exit", "_exit", "_Exit", "quick_exit"}, Name))
    return CallKind::Exit;
  if ((Name == "malloc" && Shape == "pi") || Name == marker::Allocate)
    return CallKind::Allocate;
  if (Name == "realloc" && Shape == "ppi")
    return CallKind::Reallocate;
  if (Name == "free" && Args == "p" && Call.use_empty())
    return CallKind::Free;
  if (isPlainOutput(Call, Name) || Name == marker::Escape)
    return CallKind::NoEffect;
  return isInCLibrary(Name) ? CallKind::Unmodelled : CallKind::External;
}

bool isForeign(const Function &F) {
  StringRef Name = F.getName();
  return F.isDeclaration() && !F.use_empty() && !F.isIntrinsic() &&
         !Name.starts_with("hornbeam.") && !Name.starts_with("__hornbeam_") &&
         !Name.starts_with("__VERIFIER_") && !isInCLibrary(Name);
}

std::string describeUnmodelled(const CallBase &Call, const Function *Callee) {
  if (Callee) {
    StringRef Name = Callee->getName();
    if (classify(Call, Callee) == CallKind::StreamFlag)
      getConstantStringInfo(Call.getArgOperand(1), Name);
    return ("a call of '" + Name + "'").str();
  }
  return Call.isInlineAsm() ? "inline assembly"
                            : "a call through an unknown pointer";
}

} // namespace hornbeam

//===- GccFlags.cpp - Flags that clang does not have ----------------------===//
//
// Clang's table says which flags it lacks. It cannot say what they do, so those
// that are known to be harmless are listed here, and any other is an error.
//
//===----------------------------------------------------------------------===//

#include "ClangOptions.h"
#include "hornbeam/Driver/SourceFile.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {

using namespace options;

/// The families of gcc's `-f` and `-m` flags that only steer its diagnostics,
/// its optimiser, its hardening or the layout of the code.
constexpr StringLiteral Harmless =
    "analyzer diagnostics- dump- opt-info callgraph-info var-tracking debug- "
    "eliminate- emit-struct-debug merge-debug compare-debug report-bug "
    "track-macro-expansion canonical-system-headers large-source-files "
    "pch- lto fat-lto use-linker-plugin "
    "aggressive-loop allow-store-data-races align- branch- caller-saves "
    "code-hoisting conserve-stack cprop- crossjumping cse- dce dse defer-pop "
    "devirtualize early-inlining expensive-optimizations forward-propagate "
    "gcse graphite guess-branch hoist- if-conversion indirect-inlining inline- "
    "ipa- ira- isolate-erroneous ivopts keep- lifetime-dse live-patching loop- "
    "lra- min-function-alignment modulo-sched move-loop optimize-strlen "
    "partial-inlining peel-loops peephole predictive-commoning prefetch-loop "
    "printf-return-value ree rename-registers reorder- rerun- sched "
    "section-anchors sel-sched selective-scheduling shrink-wrap split- ssa- "
    "stack-reuse stdarg-opt store-merging strength-reduce strict-volatile "
    "thread-jumps "
    "toplevel-reorder tracer tree- unroll- unswitch-loops variable-expansion "
    "vect-cost-model version-loops web "
    "profile- function-cse stack-protector harden strub stack-limit "
    "zero-call-used-regs "
    "accumulate-outgoing-args avx256-split fentry function-return "
    "incoming-stack-boundary indirect-branch nop-mcount "
    "preferred-stack-boundary "
    "record-mcount sched-prolog thumb-interwork poke-function-name tune";

static bool isHarmless(StringRef Word) {
  if (!Word.consume_front("-f") && !Word.consume_front("-m"))
    return Word.starts_with("-g") || Word == "-pass-exit-codes";
  Word.consume_front("no-");
  return any_of(split(Harmless, ' '),
                [&](StringRef Family) { return Word.starts_with(Family); });
}

/// Whether clang would reject it, or accept it and not do what it says.
static bool isLacking(const CompilerArgs::Flag &F) {
  return F.is(OPT_UNKNOWN) ||
         getDriverOptTable().getOption(F.Option).hasFlag(Unsupported) ||
         F.is(OPT_specs_EQ) ||
         is_contained({"-fsingle-precision-constant", "-funsigned-bitfields",
                       "-fno-signed-bitfields", "-fcx-fortran-rules"},
                      StringRef(F.Words.front()));
}

Error dropGccFlags(CompilerArgs &Args) {
  std::erase_if(Args.Flags, [](const CompilerArgs::Flag &F) {
    return !F.is(OPT_INPUT) && isHarmless(F.Words.front());
  });
  auto Lacking = find_if(Args.Flags, isLacking);
  if (Lacking == Args.Flags.end())
    return Error::success();
  return createStringError("clang does not implement '" +
                           join(Lacking->Words, " ") +
                           "', which may change what the program means");
}

} // namespace hornbeam

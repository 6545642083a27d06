//===- Replay.cpp - A C file that supplies a counterexample ---------------===//

#include "Report/Replay.h"
#include "Library/Library.h"
#include "Lower/Leaves.h"
#include "Report/ReplayEntry.h"
#include "Report/Spelling.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"
#include <map>
#include <set>

using namespace llvm;

namespace hornbeam {
namespace {

constexpr StringLiteral LibraryInput = "__hornbeam_input_";

// The file includes no header, as it redefines library functions.
constexpr StringLiteral Prelude = R"c(
#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 Bits;
#define WIDE(High, Low) ((Bits)(High) << 64 | (Low))
#else
typedef unsigned long long Bits;
#define WIDE(High, Low) (Low)
#endif
void abort(void);
void exit(int);
int dprintf(int, const char *, ...);

/* A pattern of Period values comes Count times, and grows by its steps. */
struct Run { unsigned long long Count, Period; };
struct Value { Bits First, Step; };

__attribute__((unused)) static Bits
__replay_value(const struct Run *R, const struct Value *V, unsigned long long At) {
  for (; R->Period != 0; At -= R->Count * R->Period, V += R->Period, ++R)
    if (At / R->Period < R->Count)
      return V[At % R->Period].First + At / R->Period * V[At % R->Period].Step;
  return 0;
}

/* What a function without a body returns a pointer to. */
__attribute__((unused)) static void *__replay_block(void) {
  enum { Count = 64 };
  static Bits Blocks[Count][(1 << 20) / sizeof(Bits)];
  static unsigned Next;
  return Blocks[Next++ % Count];
}

__attribute__((unused)) static void __replay_fail(const char *Name) {
  dprintf(2, "%s: assertion failed\n", Name);
  abort();
}
)c";

/// The primitives that the replayed models use.
constexpr StringLiteral NativePrimitives = R"c(
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wunused-parameter"
void __hornbeam_assume(int Holds) { (void)Holds; }
int __hornbeam_typically(int Value) { return Value; }
void __hornbeam_use_kept_memory(void) {}
void __hornbeam_require_readable(const void *Start, size_t Size) {
  while (Size > 0)
    (void)((const volatile char *)Start)[--Size];
}
void __hornbeam_require_initialised(const void *Start, size_t Size) {
  __hornbeam_require_readable(Start, Size);
}
void __hornbeam_require_writable(void *Start, size_t Size) {
  __hornbeam_require_readable(Start, Size);
}
void __hornbeam_scramble(void *Start, size_t Size) {}
void __hornbeam_unknown(const void *First, const void *Second) {}
_Bool __hornbeam_is_concrete(void) { return 1; }
_Bool __hornbeam_is_outside(const void *Pointer) { return 0; }
_Bool __hornbeam_uses(const char *Names) { return 1; }
)c";

constexpr StringLiteral FailingAllocator = R"c(
/* Only the program's own allocations fail, not those inside the library. */
extern char __executable_start[], etext[];
void *__libc_malloc(__SIZE_TYPE__), *__libc_calloc(__SIZE_TYPE__, __SIZE_TYPE__),
    *__libc_realloc(void *, __SIZE_TYPE__),
    *__libc_memalign(__SIZE_TYPE__, __SIZE_TYPE__);
#define FAILS ((char *)__builtin_return_address(0) >= __executable_start && \
               (char *)__builtin_return_address(0) < etext && \
               __hornbeam_input_allocation_fails())
void *malloc(__SIZE_TYPE__ N) { return FAILS ? 0 : __libc_malloc(N); }
void *calloc(__SIZE_TYPE__ N, __SIZE_TYPE__ M) { return FAILS ? 0 : __libc_calloc(N, M); }
void *realloc(void *P, __SIZE_TYPE__ N) { return FAILS ? 0 : __libc_realloc(P, N); }
void *reallocarray(void *P, __SIZE_TYPE__ N, __SIZE_TYPE__ M) {
  return __builtin_mul_overflow(N, M, &N) || FAILS ? 0 : __libc_realloc(P, N);
}
void *aligned_alloc(__SIZE_TYPE__ A, __SIZE_TYPE__ N) { return FAILS ? 0 : __libc_memalign(A, N); }
int posix_memalign(void **P, __SIZE_TYPE__ A, __SIZE_TYPE__ N) {
  return FAILS ? 12 /* ENOMEM */ : (*P = __libc_memalign(A, N), 0);
}
static char *__replay_copy(const char *Text, __SIZE_TYPE__ Limit) {
  __SIZE_TYPE__ N = 0;
  while (N < Limit && Text[N])
    ++N;
  return __builtin_memcpy(__libc_calloc(N + 1, 1), Text, N);
}
char *strdup(const char *Text) { return FAILS ? 0 : __replay_copy(Text, -1); }
char *strndup(const char *Text, __SIZE_TYPE__ N) { return FAILS ? 0 : __replay_copy(Text, N); }
)c";

class HarnessWriter {
public:
  HarnessWriter(const Module &M, InputStreams &Inputs,
                const Execution &Confirmed, std::string &Caveat)
      : M(M), Inputs(Inputs), Confirmed(Confirmed), Caveat(Caveat) {}

  std::string run(const Property &Subject) {
    if (Confirmed.Unrepeatable)
      Caveat = "the value read at " + locate(*Confirmed.Unrepeatable).str() +
               " is uninitialised, volatile or defined elsewhere";
    std::string Where = Subject.Where.str();
    std::replace(Where.begin(), Where.end(), '*', '?');
    OS << "/* Link this file last, with the program, to violate the "
       << kindName(Subject.Kind) << " property at\n   " << Where << " */\n"
       << Prelude;

    for (const Function &F : M)
      if (F.isDeclaration() && !F.isIntrinsic() && !F.use_empty() &&
          !F.hasExternalWeakLinkage() && !library::hasName(F.getName()))
        defineFunction(F);
    for (const GlobalVariable &G : M.globals())
      if (G.isDeclaration() && !G.use_empty() && !G.hasExternalWeakLinkage() &&
          !library::hasName(G.getName()))
        OS << "\n"
           << (G.isThreadLocal() ? "_Thread_local " : "") << "Bits "
           << G.getName() << "[" << 1 + sizeOf(G) / 8 << "];\n";
    defineLibrary();
    return std::move(Text);
  }

private:
  uint64_t sizeOf(const GlobalVariable &G) const {
    return G.getValueType()->isSized() ? M.getDataLayout()
                                             .getTypeAllocSize(G.getValueType())
                                             .getFixedValue()
                                       : 0;
  }

  bool isUsed(StringRef Input) {
    return !Inputs.ofFunction((LibraryInput + Input).str()).Runs.empty();
  }

  void defineFunction(const Function &F) {
    StringRef Name = F.getName();
    if (Name ==
        "__hornbeam_assert") // The ordinary compiler has the real macro.
      return;
    OS << '\n';
    if (Name == "reach_error" || Name == "__VERIFIER_error") {
      OS << "void " << Name << "(void) { __replay_fail(\"" << Name
         << "\"); }\n";
      return;
    }
    bool Asserts =
        is_contained({"__VERIFIER_assert", "sassert", "assert"}, Name);
    if (Asserts || Name == "__VERIFIER_assume") {
      std::string Param =
          F.arg_empty() ? "int" : typeName(F.getArg(0)->getType(), false);
      OS << "void " << Name << "(" << Param << " Holds) {\n  if (!Holds)\n    "
         << (Asserts ? "__replay_fail(\"" + Name.str() + "\")" : "exit(0)")
         << ";\n}\n";
      return;
    }

    // A small struct comes back in registers, just as a struct of its leaves
    // does.
    std::vector<std::string> Results;
    for (lowering::Leaf L :
         lowering::leavesOf(F.getReturnType(), M.getDataLayout()))
      Results.push_back(typeName(L.Ty, !F.hasRetAttribute(Attribute::ZExt)));
    if (is_contained(Results, "")) {
      if (!Inputs.ofFunction(Name.str()).Runs.empty())
        Caveat =
            "the type that '" + Name.str() + "' returns cannot be supplied";
      Results.clear();
    }
    defineInput(Results, Name.str(), parameters(F), F.doesNotReturn());
  }

  /// As far as needed to reach the pointers that the function writes through.
  std::string parameters(const Function &F) {
    unsigned Count = 0;
    for (const Execution::Write &W : Confirmed.Writes)
      if (W.Function == F.getName())
        Count = std::max(Count, W.Argument + 1);
    // Only a call has the types of variadic arguments.
    const CallBase *Call = nullptr;
    for (const User *U : F.users())
      if (const auto *Each = dyn_cast<CallBase>(U);
          Each && Each->getCalledOperand() == &F && Each->arg_size() >= Count)
        Call = Each;
    std::vector<std::string> Params;
    for (unsigned I = 0; I < Count; ++I) {
      const Value *Arg = Call               ? Call->getArgOperand(I)
                         : I < F.arg_size() ? F.getArg(I)
                                            : nullptr;
      std::string Type = Arg ? typeName(Arg->getType(), false) : "void *";
      if (Call && Call->isByValArgument(I)) {
        Type = ("struct CopyFor_" + F.getName() + Twine(I)).str();
        OS << Type << " { _Alignas("
           << Call->getParamAlign(I).valueOrOne().value() << ") char Bytes["
           << M.getDataLayout().getTypeAllocSize(Call->getParamByValType(I))
           << "]; };\n";
      }
      Params.push_back((Type.empty() ? "double" : Type) + " Arg" + utostr(I));
    }
    return Params.empty() ? "void" : join(Params, ", ");
  }

  void defineInput(ArrayRef<std::string> Results, const std::string &Name,
                   const std::string &Params, bool Exits = false) {
    const Stream &Values = Inputs.ofFunction(Name);
    if (!Values.IsComplete)
      Caveat = "the results of '" + Name + "' are too many and too irregular";
    std::string Type = Results.empty() ? "void" : Results.front();
    if (Results.size() > 1) {
      Type = "struct ResultOf_" + Name;
      OS << Type << " {";
      for (auto [I, Member] : enumerate(Results))
        OS << ' ' << Member << " Part" << I << ';';
      OS << " };\n";
    }
    OS << Type << ' ' << Name << '(' << Params << ") {\n"
       << "  static unsigned long long Calls;\n  ++Calls;\n";
    for (const Execution::Write &W : Confirmed.Writes)
      if (W.Function == Name)
        OS << "  if (Calls == " << W.Call + 1 << ")\n    ((unsigned char *)Arg"
           << W.Argument << ")[" << W.Offset << "] = " << unsigned(W.Byte)
           << ";\n";
    if (Exits || Results.empty()) {
      OS << "  (void)Calls;\n" << (Exits ? "  exit(0);\n}\n" : "}\n");
      return;
    }

    OS << "  static const struct Run Runs[] = {";
    for (const Run &R : Values.Runs)
      OS << '{' << std::min<mpz_class>(R.Count, powerOfTwo(62)).get_str()
         << ", " << R.First.size() << "}, ";
    OS << "{0, 0}};\n  static const struct Value Values[] = {";
    for (const Run &R : Values.Runs)
      for (auto [First, Step] : zip_equal(R.First, R.Step))
        OS << "\n      {" << literal(First) << ", " << literal(Step) << "},";
    OS << " {0, 0}};\n";
    std::vector<std::string> Parts;
    for (auto [I, Member] : enumerate(Results)) {
      std::string Next = "Next" + utostr(I);
      OS << "  union { Bits Raw; " << Member << " Typed; } " << Next
         << " = {__replay_value(Runs, Values, (Calls - 1) * " << Results.size()
         << " + " << I << ")};\n";
      Parts.push_back(Next + (Member == "void *" ? ".Raw ? __replay_block() : 0"
                                                 : ".Typed"));
    }
    OS << "  return (" << Type << "){" << join(Parts, ", ") << "};\n}\n";
  }

  /// The type of each input or unmodelled value in \p Source.
  static std::map<StringRef, StringRef> declaredValues(StringRef Source) {
    static const Regex Declaration(
        "^([a-z ]+) (__hornbeam_(input|unmodelled)_[a-z_0-9]+)\\(void\\);$");
    std::map<StringRef, StringRef> TypeOf;
    SmallVector<StringRef> Groups;
    for (StringRef Line : split(Source, '\n'))
      if (Line.ends_with("(void);") && Declaration.match(Line, &Groups))
        TypeOf.emplace(Groups[2], Groups[1]);
    return TypeOf;
  }

  /// An input that is left at zero is in the execution, but in no stream.
  bool isTaken(StringRef Name) {
    return !Inputs.ofFunction(Name.str()).Runs.empty() ||
           any_of(Confirmed.Moments, [&](const Execution::Moment &Each) {
             return Each.What->What == Event::Kind::Input &&
                    Each.What->Text == Name;
           });
  }

  /// Includes \p Source if the execution takes any of the inputs it declares.
  bool defineModels(StringRef Source) {
    auto Declared = declaredValues(Source);
    if (none_of(make_first_range(Declared),
                [&](StringRef Name) { return isTaken(Name); }))
      return false;
    if (Supplied.empty()) {
      for (const GlobalObject &G : M.global_objects()) // The user's own wins.
        if (!G.isDeclarationForLinker() && library::hasName(G.getName()))
          OS << "\n#define " << G.getName() << " unused_" << G.getName();
      OS << '\n' << library::Primitives << NativePrimitives;
    }
    OS << '\n' << Source << '\n';
    for (auto [Name, Type] : Declared)
      if (Supplied.insert(Name.str()).second)
        defineInput(Type.str(), Name.str(), "void");
    return true;
  }

  static SmallVector<StringRef> blocksAfter(StringRef Marker) {
    SmallVector<StringRef> Blocks;
    for (StringRef Rest : drop_begin(split(library::Models, Marker)))
      Blocks.push_back(Rest.split("/* END REPLAYED */").first);
    return Blocks;
  }

  /// The models of files share their state, so they come all or not at all.
  void defineFiles() {
    std::string Source =
        join(blocksAfter("/* BEGIN REPLAYED TOGETHER */"), "") +
        library::ReplayScanf.str();
    // The sanitizers need the real one to print a stack.
    if (!M.getFunction("pipe"))
      Source.insert(0, "#define pipe unused_pipe\n");
    if (!defineModels(Source))
      return;
    // The real ones would meet descriptors and streams that are not real.
    for (StringRef Name : {"fmemopen", "open_memstream", "dprintf", "vdprintf",
                           "opendir", "poll", "select", "writev"})
      if (const Function *F = M.getFunction(Name); F && F->isDeclaration())
        Caveat = "'" + Name.str() + "' is not replayed";
  }

  void defineLibrary() {
    for (StringRef Block : blocksAfter("/* BEGIN REPLAYED */"))
      defineModels(Block);
    defineFiles();
    auto All = declaredValues(library::Models);
    for (StringRef Name : make_first_range(All))
      if (isTaken(Name) && !Supplied.count(Name.str()) &&
          Name.consume_front(LibraryInput))
        Caveat = "the input '" + Name.str() + "' cannot be supplied";
    if (isUsed("allocation_fails")) {
      defineInput({"int"}, (LibraryInput + "allocation_fails").str(), "void");
      OS << FailingAllocator;
    }
    if (!isUsed("argc"))
      return;
    bool HasStrings = isUsed("argv_length");
    OS << "\nint main(int, char **);\n\n"
       << "__attribute__((constructor)) static void callMain(void) {\n"
       << "  int Count = "
       << literal(Inputs.ofFunction((LibraryInput + "argc").str()).at(0))
       << ";\n"
       << (HasStrings ? "  char **Vector = __hornbeam_argv(Count);\n"
                      : "  char *Vector[1] = {0};\n")
       << "  exit(main(Count, Vector));\n}\n";
  }

  const Module &M;
  InputStreams &Inputs;
  const Execution &Confirmed;
  std::string &Caveat;
  std::string Text;
  raw_string_ostream OS{Text};
  /// The inputs and unmodelled values of the library that have been defined.
  std::set<std::string> Supplied;
};

} // namespace

std::string writeHarness(const Module &Original, const core::Program &Code,
                         const Property &Subject, InputStreams &Inputs,
                         const Execution &Confirmed, std::string &Caveat) {
  std::string Text =
      HarnessWriter(Original, Inputs, Confirmed, Caveat).run(Subject);
  if (!Code.Entries.empty())
    return Text +
           writeEntryCall(Original, Code.Entries, Inputs, Confirmed, Caveat);
  if (Code.HasEntries)
    Caveat = "it has no main that calls the entry function; --entry would give "
             "it one";
  return Text;
}

} // namespace hornbeam

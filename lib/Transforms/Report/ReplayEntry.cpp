//===- ReplayEntry.cpp - The part of a replay that calls an entry ---------===//

#include "Report/ReplayEntry.h"
#include "Report/Spelling.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace hornbeam {
namespace {

using Choices = core::EntryCall::Argument;

// It comes from the heap, so that a sanitizer sees its bounds.
constexpr StringLiteral Allocator = R"c(
int posix_memalign(void **, __SIZE_TYPE__, __SIZE_TYPE__);
void *__libc_memalign(__SIZE_TYPE__, __SIZE_TYPE__);
__attribute__((unused)) static unsigned char *
__replay_object(__SIZE_TYPE__ Size, __SIZE_TYPE__ Alignment) {
  void *New = 0;
  if (ALLOCATION_MAY_FAIL)
    New = __libc_memalign(Alignment, Size);
  else
    (void)!posix_memalign(&New, Alignment, Size);
  if (New)
    return New;
  dprintf(2, "the replay has no memory for an argument\n");
  exit(2);
}
)c";

class CallWriter {
public:
  CallWriter(const Function &Entry, InputStreams &Inputs,
             const Execution &Confirmed, std::string &Caveat)
      : Entry(Entry), Inputs(Inputs), Confirmed(Confirmed), Caveat(Caveat) {}

  std::string run(ArrayRef<Choices> Arguments) {
    if (Entry.hasLocalLinkage())
      Caveat = "'" + Entry.getName().str() +
               "' is static, so its file must include the replay";
    for (auto [Param, Chosen] : zip_equal(Entry.args(), Arguments))
      Chosen.Object.empty() ? passValue(Param, Chosen)
                            : passObject(Param, Chosen);
    fillBlocks();

    const Function *Main = Entry.getParent()->getFunction("main");
    bool MayFail =
        !Inputs.ofFunction("__hornbeam_input_allocation_fails").Runs.empty();
    return formatv(
        R"c(
enum {{ ALLOCATION_MAY_FAIL = {0} };{1}
{2}void __replay_entry({3}) __asm__("{4}");

{5}(void) {{
{6}  __replay_entry({7});
  exit(0);
}
)c",
        int(MayFail), Allocator, Structs,
        Types.empty() ? "void" : join(Types, ", "), Entry.getName(),
        Main && !Main->isDeclaration()
            ? "__attribute__((constructor)) static void __replay_start"
            : "int main",
        Body, join(Values, ", "));
  }

private:
  mpz_class valueOf(const std::string &Input) {
    return Input.empty() ? 0 : Inputs.ofFunction(Input).at(0);
  }

  void passValue(const Argument &Param, const Choices &Chosen) {
    std::string Type = typeName(Param.getType(), Param.hasSExtAttr());
    mpz_class Value = valueOf(Chosen.Value);
    if (Type.empty() || (Param.getType()->isPointerTy() && Value != 0))
      Caveat = formatv("argument {0} of '{1}' cannot be supplied",
                       Param.getArgNo() + 1, Entry.getName());
    Types.push_back(Type.empty() ? "double" : Type);
    Values.push_back(
        formatv("(union {{ Bits Raw; {0} Typed; }){{{1}}.Typed", Types.back(),
                literal(Param.getType()->isIntegerTy(1) ? mpz_class(Value != 0)
                                                        : Value)));
    Objects.emplace_back();
  }

  void passObject(const Argument &Param, const Choices &Chosen) {
    constexpr uint64_t LeastAlignment = 16;
    Body += formatv(
        "  unsigned char *{0} = __replay_object({1}, {2});\n", Chosen.Object,
        literal(Chosen.Size.empty() ? Chosen.Bytes : valueOf(Chosen.Size)),
        std::max(Chosen.Alignment, LeastAlignment));
    Body += "  (void)" + Chosen.Object + ";\n";
    std::string Object = Chosen.Object;
    for (const auto &[Flag, Position] : Chosen.Aliases)
      if (valueOf(Flag) != 0)
        Object = Objects[Position];
    Objects.push_back(Object);
    if (!Param.hasByValAttr()) {
      Types.emplace_back("void *");
      Values.push_back(valueOf(Chosen.IsNull) != 0 ? "0" : Object);
      return;
    }
    Types.push_back("struct __replay_" + Object);
    Structs += formatv("{0} {{ _Alignas({1}) char Bytes[{2}]; };\n",
                       Types.back(), Chosen.Alignment, Chosen.Bytes);
    Values.push_back("*(" + Types.back() + " *)" + Object);
  }

  /// A block comes after the one that points to it.
  void fillBlocks() {
    std::vector<std::string> Names;
    for (const Execution::GivenBlock &Block : Confirmed.Given) {
      Names.push_back(Block.Name.empty() ? "block" + utostr(Names.size())
                                         : Block.Name);
      if (Block.Name.empty())
        Body += formatv("  unsigned char *{0} = __replay_block();\n"
                        "  __builtin_memcpy({1} + {2}, &{0}, sizeof {0});\n",
                        Names.back(), Names[Block.Holder], Block.HeldAt);
      for (auto [Offset, Byte] : Block.Bytes)
        Body += formatv("  {0}[{1}] = {2};\n", Names.back(), Offset,
                        unsigned(Byte));
    }
  }

  const Function &Entry;
  InputStreams &Inputs;
  const Execution &Confirmed;
  std::string &Caveat;
  std::string Structs, Body;
  /// By argument. The last has what it points to if it is not null.
  std::vector<std::string> Types, Values, Objects;
};

} // namespace

std::string writeEntryCall(const Module &Original,
                           ArrayRef<core::EntryCall> Entries,
                           InputStreams &Inputs, const Execution &Confirmed,
                           std::string &Caveat) {
  const core::EntryCall &Chosen =
      *find_if(Entries, [&](const core::EntryCall &Each) {
        return Each.IsChosen.empty() ||
               Inputs.ofFunction(Each.IsChosen).at(0) != 0;
      });
  return CallWriter(*Original.getFunction(Chosen.Function), Inputs, Confirmed,
                    Caveat)
      .run(Chosen.Arguments);
}

} // namespace hornbeam

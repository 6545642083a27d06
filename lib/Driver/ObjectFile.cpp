//===- ObjectFile.cpp - A part of a program -------------------------------===//

#include "hornbeam/Driver/ObjectFile.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/Object/Archive.h"
#include "llvm/Object/ELFObjectFile.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using object::ELFObjectFileBase;

namespace hornbeam {

bool isSystemFile(StringRef Path) {
  static const Regex Names("^([Srg]*crt(1|i|n|begin[ST]?|endS?|fastmath)\\.o|"
                           "clang_rt\\..*|ld-(linux|musl).*|"
                           "lib(c|m|c_nonshared|m-[0-9.]+|mvec|dl|rt|util|"
                           "pthread|pthread_nonshared|resolv|"
                           "gcc|gcc_s|gcc_eh|atomic|unwind|ssp_nonshared|clang_"
                           "rt\\..*)\\.(a|so[.0-9]*))$");
  StringRef Name = sys::path::filename(Path);
  if (!Names.match(Name))
    return false;
  // A project can have a libutil.a of its own, but not beside these.
  return Name.contains("clang_rt") || Name.starts_with("ld-") ||
         any_of(ArrayRef<StringRef>{"crti.o", "crtbegin.o", "libc.so.6"},
                [&](StringRef Neighbour) {
                  return sys::fs::exists(
                      pathFrom(sys::path::parent_path(Path), Neighbour));
                });
}

static bool holdsHooks(StringRef Section) {
  return Section == ".init" || Section == ".fini" ||
         any_of(ArrayRef<StringRef>{".preinit_array", ".init_array",
                                    ".fini_array", ".ctors", ".dtors"},
                [&](StringRef Prefix) { return Section.starts_with(Prefix); });
}

static Binding bindingOf(bool IsDefined, bool IsWeak) {
  if (IsDefined)
    return IsWeak ? Binding::Weak : Binding::Strong;
  return IsWeak ? Binding::WeakUse : Binding::Use;
}

/// \p Use may look at the module, in which no function has been read.
static Error readBitcode(StringRef Bytes, Interface &Seen,
                         function_ref<Error(const Module &)> Use = nullptr) {
  LLVMContext Context;
  auto M = getLazyBitcodeModule({Bytes, "bitcode"}, Context,
                                /*ShouldLazyLoadMetadata=*/true);
  if (!M)
    return M.takeError();
  for (const GlobalValue &G : (*M)->global_values()) {
    if (G.getName() == "llvm.global_ctors" ||
        G.getName() == "llvm.global_dtors" || holdsHooks(G.getSection()) ||
        isa<GlobalIFunc>(G))
      ++Seen.HookBytes;
    if (!G.hasLocalLinkage() && !G.getName().starts_with("llvm."))
      Seen.add(G.getName(),
               bindingOf(!G.isDeclarationForLinker(), G.isWeakForLinker()));
  }
  return Use ? Use(**M) : Error::success();
}

static Error readSections(const ELFObjectFileBase &File, ObjectFile &Result) {
  StringRef Name, Contents;
  for (const object::SectionRef &Section : File.sections()) {
    if (Error E = Section.getName().moveInto(Name))
      return E;
    if (holdsHooks(Name))
      Result.Seen.HookBytes += Section.getSize();
    if (Name != SectionName)
      continue;
    if (Error E = Section.getContents().moveInto(Contents))
      return E;
    if (Error E = Result.Embedded.read(Contents))
      return E;
  }
  return Error::success();
}

/// \p Sources counts the files that were compiled into it.
static Error readSymbols(ELFObjectFileBase::elf_symbol_iterator_range Table,
                         Interface &Seen, size_t &Sources) {
  for (const object::ELFSymbolRef &Symbol : Table) {
    StringRef Name;
    uint32_t Flags = 0;
    if (Error E = joinErrors(Symbol.getName().moveInto(Name),
                             Symbol.getFlags().moveInto(Flags)))
      return E;
    // GNU ld names the objects of a partial link too.
    Sources += Symbol.getELFType() == ELF::STT_FILE && !Name.empty() &&
               !Name.ends_with(".o");
    // Its resolver runs before any constructor.
    Seen.HookBytes += Symbol.getELFType() == ELF::STT_GNU_IFUNC;
    using object::SymbolRef;
    if (Symbol.getBinding() != ELF::STB_LOCAL)
      Seen.add(Name.split('@').first,
               bindingOf(!(Flags & SymbolRef::SF_Undefined),
                         Flags & (SymbolRef::SF_Weak | SymbolRef::SF_Common)));
  }
  return Error::success();
}

/// Finds what was done to the object since its modules were compiled: by a
/// partial link with other code, or by a tool such as objcopy.
static Error findChanges(ObjectFile &File, size_t Sources) {
  const Records &Own = File.Embedded;
  // Without notes the modules must stand in, which do not have the symbols
  // that the compiler adds, and may differ under `#ifdef __HORNBEAM__`.
  bool IsExact = Own.Interfaces.size() == Own.Modules.size();
  Interface Compiled;
  for (const Interface &Part : Own.Interfaces)
    Compiled.merge(Part);
  if (!IsExact)
    for (const std::string &Bitcode : Own.Modules)
      if (Error E = readBitcode(Bitcode, Compiled))
        return E;

  bool IsMixed = Sources > Own.Modules.size() || !Own.Failures.empty() ||
                 (IsExact && File.Seen.HookBytes > Compiled.HookBytes);
  Interface Rest = File.Seen;
  for (auto &[Name, Kind] : Rest.Symbols) {
    auto Known = Compiled.Symbols.find(Name);
    if (Known == Compiled.Symbols.end() || Known->second < Kind)
      IsMixed |= IsExact ||
                 (Kind >= Binding::Weak && !StringRef(Name).starts_with("__"));
    else if (Known->second == Binding::Strong)
      Kind = Binding::Use;
  }
  if (IsMixed || Own.Modules.empty())
    File.Foreign = std::move(Rest);
  if (IsExact)
    for (const auto &[Name, Kind] : Compiled.Symbols)
      if (auto Now = File.Seen.Symbols.find(Name);
          Now == File.Seen.Symbols.end() || Now->second < Kind)
        File.Altered.push_back(Name);
  return Error::success();
}

static Error parseInto(ObjectFile &Result, StringRef Bytes) {
  if (identify_magic(Bytes) == file_magic::bitcode) {
    Result.Form = ObjectFile::Kind::Bitcode;
    if (Error E = readBitcode(Bytes, Result.Seen, [&](const Module &M) {
          return Result.Embedded.read(M);
        }))
      return E;
    return findChanges(Result, 0);
  }
  auto Parsed = object::ObjectFile::createELFObjectFile({Bytes, Result.Name});
  if (!Parsed)
    return Parsed.takeError();
  const auto &File = cast<ELFObjectFileBase>(**Parsed);
  size_t Sources = 0;
  if (Error E = readSections(File, Result))
    return E;
  if (File.isRelocatableObject()) {
    if (Error E = readSymbols(File.symbols(), Result.Seen, Sources))
      return E;
    return findChanges(Result, Sources);
  }
  Result.Form = ObjectFile::Kind::Linked;
  if (Error E =
          readSymbols(File.getDynamicSymbolIterators(), Result.Seen, Sources))
    return E;
  Result.Foreign = Result.Seen;
  return Error::success();
}

static bool isObject(StringRef Bytes) {
  return Bytes.starts_with("\177ELF") ||
         identify_magic(Bytes) == file_magic::bitcode;
}

Expected<ObjectFile> ObjectFile::parse(StringRef Name, StringRef Bytes) {
  if (!isObject(Bytes))
    return createStringError("'" + Name + "' is not an ELF file");
  ObjectFile Result{Name.str()};
  if (Error E = parseInto(Result, Bytes))
    return createFileError(Name, std::move(E));
  return Result;
}

Expected<ObjectFile> ObjectFile::read(StringRef Path) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createFileError(Path, Buffer.getError());
  return parse(Path, (*Buffer)->getBuffer());
}

ObjectFile ObjectFile::opaque(StringRef Name) {
  ObjectFile Result{Name.str(), Kind::Opaque};
  Result.Foreign.emplace().HookBytes = 1;
  return Result;
}

/// The verifier's bitcode also has the functions that no compiler would emit.
static SetVector<const Constant *> findEmitted(const Module &M) {
  SetVector<const Constant *> Emitted;
  auto AddOperands = [&](const User &U) {
    for (const Value *Operand : U.operand_values())
      if (isa<Constant>(Operand))
        Emitted.insert(cast<Constant>(Operand));
  };
  for (const GlobalValue &G : M.global_values())
    if (!G.isDeclaration() && !G.isDiscardableIfUnused())
      Emitted.insert(&G);
  for (size_t Next = 0; Next < Emitted.size(); ++Next) {
    AddOperands(*Emitted[Next]);
    if (const auto *F = dyn_cast<Function>(Emitted[Next]))
      for_each(instructions(*F), AddOperands);
  }
  return Emitted;
}

Error ObjectFile::refineSymbols() {
  LLVMContext Context;
  auto M = parseBitcodeFile({Embedded.Modules.front(), Name}, Context);
  if (!M)
    return createFileError(Name, M.takeError());
  SetVector<const Constant *> Emitted = findEmitted(**M);
  for (const GlobalValue &G : (*M)->global_values()) {
    if (G.isDeclarationForLinker() && !Emitted.contains(&G))
      Seen.Symbols.erase(G.getName().str());
    else if (G.hasHiddenVisibility() && !G.isDeclaration())
      Hidden.insert(G.getName().str());
  }
  return Error::success();
}

Expected<ObjectFile> ObjectFile::ofSource(StringRef Name, std::string Bitcode) {
  ObjectFile Result{Name.str()};
  if (Error E = readBitcode(Bitcode, Result.Seen))
    return createFileError(Name, std::move(E));
  Result.Embedded.Modules.push_back(std::move(Bitcode));
  return Result;
}

static Error readMember(const object::Archive::Child &Member, StringRef Path,
                        function_ref<bool(StringRef)> IsWanted,
                        std::vector<ObjectFile> &All) {
  StringRef Name, Bytes;
  if (Error E = Member.getName().moveInto(Name))
    return E;
  if (IsWanted && !IsWanted(Name))
    return Error::success();
  if (Error E = Member.getBuffer().moveInto(Bytes))
    return E;
  if (!isObject(Bytes))
    return Error::success();
  if (Error E = ObjectFile::parse((Path + "(" + Name + ")").str(), Bytes)
                    .moveInto(All.emplace_back()))
    return E;
  All.back().Archive = Path;
  return Error::success();
}

Expected<std::vector<ObjectFile>>
readArchive(StringRef Path, function_ref<bool(StringRef)> IsWanted) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createFileError(Path, Buffer.getError());
  auto Archive = object::Archive::create(**Buffer);
  if (!Archive)
    return createFileError(Path, Archive.takeError());
  std::vector<ObjectFile> All;
  Error Damage = Error::success();
  for (const object::Archive::Child &Member : (*Archive)->children(Damage))
    if (Error E = readMember(Member, Path, IsWanted, All))
      return joinErrors(std::move(E), std::move(Damage));
  if (Damage)
    return createFileError(Path, std::move(Damage));
  return All;
}

} // namespace hornbeam

//===- Embedding.cpp - Records inside object files ------------------------===//

#include "hornbeam/Driver/Embedding.h"
#include "hornbeam/Support/Escapes.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/ObjCopy/CommonConfig.h"
#include "llvm/ObjCopy/ELF/ELFConfig.h"
#include "llvm/ObjCopy/ELF/ELFObjcopy.h"
#include "llvm/Object/ELFObjectFile.h"

using namespace llvm;

namespace hornbeam {

constexpr StringLiteral Magic = "HORNBEAM";
/// Version 1 has only bitcode. Version 2 adds notes, which are text.
constexpr unsigned BitcodeVersion = 1, NoteVersion = 2;
constexpr StringLiteral FailureNote = "failure\n", InterfaceNote = "interface ";
/// In the order of Binding. They are the letters of `nm`.
constexpr StringLiteral BindingLetters = "wUWT";
constexpr StringLiteral CarrierStart =
    ".pushsection .hornbeam,\"\",%progbits\n.ascii \"";

void Interface::add(StringRef Name, Binding Kind) {
  Binding &Known = Symbols.try_emplace(Name.str(), Kind).first->second;
  Known = std::max(Known, Kind);
}

void Interface::merge(const Interface &Other) {
  for (const auto &[Name, Kind] : Other.Symbols)
    add(Name, Kind);
  HookBytes += Other.HookBytes;
}

std::string Records::write() const {
  std::string Section;
  auto Add = [&](unsigned Version, const std::string &Contents) {
    Section += Magic.str() + utostr(Version) + ' ' + utostr(Contents.size()) +
               '\n' + Contents;
  };
  for (const std::string &Bitcode : Modules)
    Add(BitcodeVersion, Bitcode);
  for (const Interface &Seen : Interfaces) {
    std::string Note = InterfaceNote.str() + utostr(Seen.HookBytes);
    for (const auto &[Name, Kind] : Seen.Symbols)
      Note +=
          std::string{'\0', BindingLetters[static_cast<size_t>(Kind)]} + Name;
    Add(NoteVersion, Note);
  }
  for (const std::string &Cause : Failures)
    Add(NoteVersion, FailureNote.str() + Cause);
  return Section;
}

static bool readNote(StringRef Note, Records &All) {
  if (Note.consume_front(FailureNote)) {
    All.Failures.push_back(Note.str());
    return true;
  }
  Interface &Seen = All.Interfaces.emplace_back();
  if (!Note.consume_front(InterfaceNote) ||
      Note.consumeInteger(10, Seen.HookBytes))
    return false;
  return all_of(
      drop_begin(split(Note, StringRef("\0", 1))), [&](StringRef Entry) {
        size_t Kind = Entry.empty() ? StringRef::npos
                                    : BindingLetters.find(Entry.front());
        if (Kind != StringRef::npos)
          Seen.add(Entry.drop_front(), static_cast<Binding>(Kind));
        return Kind != StringRef::npos;
      });
}

static Error damaged() {
  return createStringError("its section " + SectionName + " is damaged");
}

Error Records::read(StringRef Section) {
  // A linker may pad between its inputs.
  while (!(Section = Section.ltrim('\0')).empty()) {
    unsigned Version = 0;
    size_t Size = 0;
    if (!Section.consume_front(Magic) || Section.consumeInteger(10, Version))
      return damaged();
    if (Version != BitcodeVersion && Version != NoteVersion)
      return createStringError("its embedded bitcode has format version " +
                               Twine(Version) +
                               "; only versions 1 and 2 are known");
    if (!Section.consume_front(" ") || Section.consumeInteger(10, Size) ||
        !Section.consume_front("\n") || Section.size() < Size)
      return damaged();
    if (Version == BitcodeVersion)
      Modules.push_back(Section.take_front(Size).str());
    else if (!readNote(Section.take_front(Size), *this))
      return damaged();
    Section = Section.drop_front(Size);
  }
  return Error::success();
}

Error Records::read(const Module &Object) {
  SmallVector<StringRef> Seen;
  for (StringRef Rest :
       drop_begin(split(Object.getModuleInlineAsm(), CarrierStart))) {
    StringRef Text = Rest.split('"').first;
    // With -save-temps, clang links the carrier in twice.
    if (is_contained(Seen, Text))
      continue;
    Seen.push_back(Text);
    if (Error E = read(unescape(Text)))
      return E;
  }
  return Error::success();
}

Error attach(const Records &New, StringRef Path) {
  auto Object = object::ObjectFile::createObjectFile(Path);
  if (!Object)
    return createFileError(Path, Object.takeError());
  auto *File = dyn_cast<object::ELFObjectFileBase>(Object->getBinary());
  if (!File)
    return createStringError("'" + Path + "' is not an ELF file");
  objcopy::CommonConfig Changes;
  Changes.InputFilename = Path;
  Changes.AddSection.emplace_back(SectionName,
                                  MemoryBuffer::getMemBufferCopy(New.write()));
  std::string Result;
  raw_string_ostream OS(Result);
  if (Error E = objcopy::elf::executeObjcopyOnBinary(Changes, {}, *File, OS))
    return E;
  return writeFile(Path, Result);
}

Expected<std::string> makeCarrier(const Records &New) {
  LLVMContext Context;
  Module Carrier("carrier", Context);
  if (!New.Modules.empty()) {
    auto Original =
        getLazyBitcodeModule({New.Modules.front(), "bitcode"}, Context);
    if (!Original)
      return Original.takeError();
    Carrier.setDataLayout((*Original)->getDataLayout());
    Carrier.setTargetTriple((*Original)->getTargetTriple());
  }
  std::string Assembly = CarrierStart.str(), Result;
  raw_string_ostream OS(Assembly), Out(Result);
  for (unsigned char Byte : New.write())
    OS << '\\' << (Byte >> 6) << (Byte >> 3 & 7) << (Byte & 7);
  OS << "\"\n.popsection\n";
  Carrier.setModuleInlineAsm(Assembly);
  WriteBitcodeToFile(Carrier, Out);
  return Result;
}

} // namespace hornbeam

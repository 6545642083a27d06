//===- Embedding.cpp - Bitcode inside object files ------------------------===//

#include "hornbeam/Driver/Embedding.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/Object/ELFObjectFile.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace hornbeam {

constexpr StringLiteral SectionName = ".hornbeam", Magic = "HORNBEAM";

Expected<std::string> makeCarrier(StringRef Bitcode) {
  LLVMContext Context;
  auto Original = getLazyBitcodeModule({Bitcode, "bitcode"}, Context);
  if (!Original)
    return Original.takeError();
  Module Carrier("carrier", Context);
  Carrier.setDataLayout((*Original)->getDataLayout());
  Carrier.setTargetTriple((*Original)->getTargetTriple());

  std::string Assembly, Result;
  raw_string_ostream OS(Assembly), Out(Result);
  OS << ".pushsection " << SectionName << ",\"\",%progbits\n.ascii \"" << Magic
     << EmbeddingVersion << ' ' << Bitcode.size() << "\\n";
  for (unsigned char Byte : Bitcode)
    OS << '\\' << (Byte >> 6) << (Byte >> 3 & 7) << (Byte & 7);
  OS << "\"\n.popsection\n";
  Carrier.setModuleInlineAsm(Assembly);
  WriteBitcodeToFile(Carrier, Out);
  return Result;
}

static Error readRecords(StringRef Section, std::vector<std::string> &Modules) {
  // A linker may pad between its inputs.
  while (!(Section = Section.ltrim('\0')).empty()) {
    unsigned Version = 0;
    size_t Size = 0;
    bool HasVersion =
        Section.consume_front(Magic) && !Section.consumeInteger(10, Version);
    if (HasVersion && Version != EmbeddingVersion)
      return createStringError("its embedded bitcode has format version " +
                               Twine(Version) + "; only version " +
                               Twine(EmbeddingVersion) + " is known");
    if (!HasVersion || !Section.consume_front(" ") ||
        Section.consumeInteger(10, Size) || !Section.consume_front("\n") ||
        Section.size() < Size)
      return createStringError("its section " + SectionName + " is damaged");
    Modules.push_back(Section.take_front(Size).str());
    Section = Section.drop_front(Size);
  }
  return Error::success();
}

static Error readObject(const object::ELFObjectFileBase &File, Embedded &All) {
  StringRef Name, Contents;
  for (const object::SectionRef &Section : File.sections()) {
    if (Error E = Section.getName().moveInto(Name))
      return E;
    if (Name != SectionName)
      continue;
    if (Error E = Section.getContents().moveInto(Contents))
      return E;
    if (Error E = readRecords(Contents, All.Modules))
      return E;
  }
  for (const object::ELFSymbolRef &Symbol : File.getDynamicSymbolIterators()) {
    uint32_t Flags = 0;
    if (Error E = joinErrors(Symbol.getName().moveInto(Name),
                             Symbol.getFlags().moveInto(Flags)))
      return E;
    (Flags & object::SymbolRef::SF_Undefined ? All.Imports : All.Exports)
        .insert(Name);
  }
  return Error::success();
}

Expected<Embedded> readEmbedded(StringRef Path) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createFileError(Path, Buffer.getError());
  if (!(*Buffer)->getBuffer().starts_with("\177ELF"))
    return createStringError("'" + Path + "' is not an ELF file");
  auto File = object::ObjectFile::createELFObjectFile(**Buffer);
  Embedded All;
  if (Error E = File ? readObject(cast<object::ELFObjectFileBase>(**File), All)
                     : File.takeError())
    return createFileError(Path, std::move(E));
  return All;
}

} // namespace hornbeam

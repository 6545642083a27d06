//===- Readers.cpp - libFuzzer's entry to the readers ---------------------===//
//
// HORNBEAM_READER names the reader: smtlib, clp or certificate. Whatever is
// accepted must also print, and read back.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Format/CLP.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include <cstdlib>

using namespace hornbeam;
using llvm::expectedToOptional;

static std::string print(function_ref<void(llvm::raw_ostream &)> Printer) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  Printer(OS);
  return Text;
}

static void printAndRead(const System &S) {
  std::string Text = print([&](auto &OS) { printSystem(OS, S); });
  if (llvm::Error E = readScript(Text, "printed").takeError())
    llvm::report_fatal_error(llvm::Twine(toString(std::move(E)) + "\n" + Text));
}

static void readOneCertificate(StringRef Text) {
  static const System S = llvm::cantFail(readScript(R"(
    (declare-fun count (Int) Bool) (assert (count 0))
    (assert (forall ((X Int)) (=> (count X) (count (+ X 1)))))
    (assert (not (count 1000000))))",
                                                    "system"))
                              .Clauses;
  if (std::optional<Certificate> Proof =
          expectedToOptional(readCertificate(S, Text, "input")))
    if (std::holds_alternative<Model>(*Proof))
      print([&](auto &OS) { printCertificate(OS, S, *Proof); });
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  static const StringRef Reader = std::getenv("HORNBEAM_READER");
  StringRef Text(reinterpret_cast<const char *>(Data), Size);
  try {
    if (Reader == "certificate") {
      readOneCertificate(Text);
    } else if (Reader == "clp") {
      if (auto S = expectedToOptional(readCLP(Text, "input", llvm::nulls())))
        printAndRead(*S);
    } else if (auto Input = expectedToOptional(readScript(Text, "input"))) {
      printAndRead(Input->Clauses);
    }
  } catch (const GiveUp &) { // The printers may refuse a term.
    return 0;
  }
  return 0;
}

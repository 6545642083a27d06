//===- Resolution.h - What the link makes of each symbol --------*- C++ -*-===//
//
// LLVM's linker joins the modules as the real one joins their objects. This
// class adds what it cannot see: code without bitcode, and the real linker's
// options. Where their effect is certain, the modules are changed to match. Any
// other symbol that they touch is disputed, and its address is then unknown.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_DRIVER_RESOLUTION_H
#define HORNBEAM_LIB_DRIVER_RESOLUTION_H

#include "hornbeam/Driver/LinkerOptions.h"
#include "hornbeam/Driver/ObjectFile.h"
#include "hornbeam/Transforms/Options.h"

namespace hornbeam {

class Resolution {
public:
  Resolution(LinkerOptions Linker, Options &Opts)
      : Linker(std::move(Linker)), Opts(Opts) {}

  /// Notes what \p Object has besides its modules.
  void add(const ObjectFile &Object);
  /// Applies --wrap to a module of \p Owner, before it is linked.
  void redirect(llvm::Module &M, const ObjectFile &Owner);
  /// Fills in Options::Around and Options::WholeProgram.
  void finish(llvm::Module &Program);

private:
  struct ForeignPart {
    std::string Name;
    Interface Seen;
    ObjectFile::Kind Form;
  };

  void listUnverified(const ObjectFile &Object);
  void findDoubtfulSets(const llvm::Module &M);
  void meetForeignCode(const llvm::Module &Program);
  void applyOptions(const llvm::Module &Program);

  LinkerOptions Linker;
  Options &Opts;
  std::vector<ForeignPart> Foreign;
  std::set<ObjectFile::Kind> FormsWithHooks;
  /// The members without bitcode, for each archive.
  std::map<std::string, std::vector<std::string>> ForeignMembers;
};

} // namespace hornbeam

#endif

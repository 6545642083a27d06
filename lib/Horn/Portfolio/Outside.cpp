//===- Outside.cpp - Solvers that are other programs ----------------------===//

#include "hornbeam/Horn/Portfolio/Outside.h"
#include "hornbeam/Horn/Engines/ABMC.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Process.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"

namespace hornbeam {

static void require(llvm::Error E) {
  if (E)
    throw GiveUp(toString(std::move(E)));
}

static std::unique_ptr<Process> runJob(std::vector<std::string> Command,
                                       const std::string &Folder,
                                       StringRef Clauses) {
  llvm::SmallString<32> Name;
  llvm::sys::fs::createUniquePath("hornbeam-job-%%%%%%%%%%%%.smt2", Name,
                                  /*MakeAbsolute=*/false);
  std::string File = Folder + "/" + Name.c_str();
  require(writeFile(File, Clauses));
  Command.push_back(File);
  std::unique_ptr<Process> Job;
  require(Process::start({Command, "", "", /*CapturesErrors=*/true, File})
              .moveInto(Job));
  Job->readAll();
  return Job;
}

static Certificate solveOutside(const System &S, const EngineContext &Context,
                                ArrayRef<std::string> Command,
                                const std::string &Folder) {
  std::string Clauses, Failure;
  llvm::raw_string_ostream OS(Clauses);
  printSystem(OS, S);
  OS << "(get-model)\n";

  for (unsigned Attempt = 0; Attempt < 2; ++Attempt) {
    Context.count("jobs");
    std::unique_ptr<Process> Job = runJob(Command, Folder, Clauses);
    auto [First, Rest] = StringRef(Job->Output).split('\n');
    First = First.trim();
    if (First == "unknown")
      throw GiveUp(Rest.starts_with(";") ? Rest.trim("; \n").str()
                                         : "it answered 'unknown'");
    if (First == "unsat" && !Rest.contains("(derivation"))
      return createABMC()->solve(S, Context);
    Failure = Job->failure();
    if ((First == "sat" || First == "unsat") && Failure.empty()) {
      Certificate Proof;
      require(readCertificate(S, Rest, "its output").moveInto(Proof));
      return Proof;
    }
    if (Failure.empty())
      Failure = "gave no verdict";
    if (std::string Errors = Job->errors(); !Errors.empty())
      Failure += ": " + Errors;
  }
  throw GiveUp("the job was lost twice; it " + Failure);
}

Strategy outsideStrategy(std::vector<std::string> Command, std::string Folder) {
  std::string Name = Command.at(0);
  return Strategy::of(
      Name, [Command = std::move(Command), Folder = std::move(Folder)](
                const System &S, const EngineContext &Context) {
        return solveOutside(S, Context, Command, Folder);
      });
}

} // namespace hornbeam

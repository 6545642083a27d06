//===- Contracts.cpp - Whose clauses they are, and which count ------------===//

#include "Lower/Contracts/Clause.h"
#include "Lower/Simplify.h"
#include "Lower/Threads/Threads.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

namespace hornbeam {

/// Metadata on a function that is there only for its clauses: whose they are.
constexpr StringLiteral SubjectKind = "hornbeam.contract_of";

static void setSubject(Function &Holder, Function &Subject) {
  Holder.setMetadata(SubjectKind, MDNode::get(Holder.getContext(),
                                              ValueAsMetadata::get(&Subject)));
}

void keepContractOf(Function &F) {
  if (none_of(instructions(F),
              [](Instruction &I) { return lowering::asMarker(I, "begin"); }))
    return;
  ValueToValueMapTy Copies;
  Function &Holder = *CloneFunction(&F, Copies);
  Holder.setName("__hornbeam_contract_" + F.getName());
  Holder.setLinkage(Function::InternalLinkage);
  Holder.setComdat(nullptr);
  setSubject(Holder, F);
}

namespace lowering {
namespace {

/// `hornbeam_contract` names its function in a table beside its own.
void readPairs(Module &M) {
  auto IsPair = [](const Constant *C) {
    return C->getName().starts_with("__hornbeam_pair_");
  };
  if (none_of(make_pointer_range(M.globals()), IsPair))
    return;
  removeFromUsedLists(M, IsPair);
  for (GlobalVariable &Pair : make_early_inc_range(M.globals())) {
    if (!IsPair(&Pair) || !Pair.hasInitializer())
      continue;
    auto At = [&](unsigned Position) {
      return dyn_cast_or_null<Function>(
          Pair.getInitializer()->getAggregateElement(Position));
    };
    Function *Subject = At(0), *Holder = At(1);
    if (!Subject || !Holder)
      throw Mistake{Holder ? locate(*Holder)
                           : SourceLocation{M.getSourceFileName()},
                    "hornbeam_contract must name a function"};
    setSubject(*Holder, *Subject);
    Pair.removeDeadConstantUsers();
    Pair.eraseFromParent();
    Subject->removeDeadConstantUsers();
    Holder->removeDeadConstantUsers();
  }
}

Function &subjectOf(Function &Holder) {
  const MDNode *Subject = Holder.getMetadata(SubjectKind);
  return Subject ? *mdconst::extract<Function>(Subject->getOperand(0)) : Holder;
}

class Placer {
public:
  Placer(Source &S, core::Program &P, const ContractPlan &Plan)
      : S(S), P(P), Plan(Plan) {}

  void run() {
    for (Function &F : *S.IR)
      if (!F.isDeclaration())
        if (std::vector<Clause> Own = cutClauses(F); !Own.empty())
          Holders[&F] = std::move(Own);
    for (std::vector<Clause> &Own : make_second_range(Holders))
      for (Clause &C : Own)
        prepare(C, S.Opts);
    for (auto &[Holder, Own] : Holders)
      place(*Holder, Own);
    for (Function &F : make_early_inc_range(*S.IR))
      if (F.hasMetadata(SubjectKind) && F.use_empty())
        F.eraseFromParent();
  }

private:
  void place(Function &Holder, std::vector<Clause> &Clauses) {
    Function &Subject = subjectOf(Holder);
    SmallVector<const Clause *> Invariants, Interface;
    // The preconditions get their numbers first, as the others rest on them.
    for (PropertyKind Kind : {PropertyKind::Requires, PropertyKind::Ensures,
                              PropertyKind::Invariant})
      for (Clause &C : Clauses) {
        bool IsInvariant = Kind == PropertyKind::Invariant;
        if (!C.is(Kind) || (IsInvariant && &Subject != &Holder))
          continue;
        C.Subject.Where.Function = locate(Subject).Function;
        number(C, Subject, Interface);
        if (!IsInvariant)
          Interface.push_back(&C);
        else if (P.Contracts.contains(C.Id))
          Invariants.push_back(&C);
      }
    if (!Interface.empty())
      wrapOnce(Subject, Interface);
    if (!Invariants.empty())
      placeInvariants(Invariants, S, P, Plan);
  }

  void wrapOnce(Function &Subject, ArrayRef<const Clause *> Interface) {
    // Each file that includes a header has a copy of its contracts.
    auto [Earlier, IsNew] = Wrapped.try_emplace(&Subject, Interface);
    const SourceLocation &Where = Earlier->second.front()->Subject.Where;
    if (IsNew)
      wrapInShells(Subject, Interface, P, checksRaces());
    else if (!equal(Earlier->second, Interface, isSame))
      Interface.front()->refuse("'" + Where.Function +
                                "' already has a contract, at " + Where.str());
  }

  /// Macros may differ between two files, so their code is compared too.
  static bool isSame(const Clause *A, const Clause *B) {
    auto Print = [](const Clause &C) {
      std::vector<std::pair<unsigned, const Value *>> Code;
      for (const BasicBlock *Block : C.Test.blocks())
        for (const Instruction &I : *Block)
          for (const Value *Operand : I.operands())
            Code.emplace_back(I.getOpcode(), dyn_cast<ConstantData>(Operand));
      return std::tuple(C.Subject.Kind, C.Subject.Where.Line,
                        C.Subject.Condition, Code);
    };
    return Print(*A) == Print(*B);
  }

  bool checksRaces() const {
    return P.HasThreads && S.Opts.Checks.contains(PropertyKind::Race);
  }

  /// Gives \p C a property, if it has one, and says whether that is checked.
  void number(Clause &C, const Function &Subject,
              ArrayRef<const Clause *> Earlier) {
    Property Own = C.Subject;
    bool IsTrusted = Subject.isDeclaration() && C.is(PropertyKind::Ensures);
    if (IsTrusted && C.Olds.empty()) {
      C.Id = NoProperty;
      return;
    }
    if (IsTrusted)
      Own = {Own.Where, PropertyKind::Requires, "each hornbeam_old is defined"};
    C.Id = P.Properties.intern(Own);
    P.Properties.addReach(C.Id);
    const auto *Lacking = find_if(Earlier, [&](const Clause *Other) {
      return Other->is(PropertyKind::Requires) &&
             !P.Contracts.contains(Other->Id);
    });
    if (checksRaces())
      P.Unchecked[C.Id] = "its reads would count for --check=race";
    else if (Plan.Dropped.contains(C.Id))
      return;
    else if (!C.is(PropertyKind::Requires) && Lacking != Earlier.end())
      P.Unchecked[C.Id] = "it rests on the precondition at " +
                          (*Lacking)->Subject.Where.str() +
                          ", which is not proved";
    else
      P.Contracts.insert(C.Id);
  }

  static constexpr PropertyId NoProperty = ~0U;
  Source &S;
  core::Program &P;
  const ContractPlan &Plan;
  MapVector<Function *, std::vector<Clause>> Holders;
  DenseMap<const Function *, SmallVector<const Clause *>> Wrapped;
};

/// Each direct call gets a copy of \p Shell.
void inlineShell(Function &Shell) {
  for (Use &U : make_early_inc_range(Shell.uses())) {
    auto *Call = dyn_cast<CallInst>(U.getUser());
    ValueToValueMapTy Copies;
    if (Call && Call->isCallee(&U) && Call->getCalledFunction() &&
        Call->getFunction() != &Shell)
      splice(*CloneFunction(&Shell, Copies), *Call);
  }
}

} // namespace

void placeContracts(Source &S, core::Program &P, const ContractPlan &Plan) {
  try {
    readPairs(*S.IR);
    if (!S.IR->getFunction("__hornbeam_begin"))
      return;
    P.HasThreads = hasModelledThreads(*S.IR, S.Opts);
    // A call through a pointer must pass the contract too.
    wrapDeclarations(*S.IR);
    Placer(S, P, Plan).run();
  } catch (const Mistake &Found) {
    P.Mistake = Found.Where.str() + ": " + Found.Cause;
  }
}

void finishContracts(core::Program &P) {
  for (Function *F : SmallVector<Function *>(make_pointer_range(*P.IR)))
    if (F->hasMetadata(InlinedShell) && !hasEndlessLocal(*F)) {
      inlineShell(*F);
      if (F->use_empty())
        F->eraseFromParent();
    }
  if (any_of(*P.IR, [](const Function &F) {
        return F.getName().starts_with("core.each.");
      }))
    for (Function &F : *P.IR)
      if (!F.empty())
        expandQuantifiers(F, P.HasThreads);
}

} // namespace lowering
} // namespace hornbeam

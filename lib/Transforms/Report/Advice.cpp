//===- Advice.cpp - What to do about an unknown ---------------------------===//

#include "Report/Advice.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace hornbeam {

std::string adviseOnMissingBody(StringRef Function) {
  return ("'" + Function +
          "' has no body: add its source, or say what it does with "
          "hornbeam_contract")
      .str();
}

static std::string adviseOnTime(const Options &Opts, double LastVerdict) {
  // The provers' rounds grow by about this factor.
  constexpr double Growth = 3;
  if (LastVerdict * Growth >= Opts.Timeout)
    return formatv("verdicts were still coming after {0:f1} s, so a larger "
                   "--timeout may bring more",
                   LastVerdict);
  if (LastVerdict <= 0)
    return "nothing was decided in that time; try a larger --timeout";
  return "verdicts had stopped coming long before, so a larger --timeout alone "
         "may not help";
}

/// Nothing if the reason names no construct.
static std::string adviseOnConstruct(StringRef Reason) {
  auto NameAfter = [&](StringRef Words) {
    return Reason.split(Words).second.split('\'').first;
  };
  if (Reason.contains("condition at ") || Reason.contains("invariant at "))
    return "correct that contract, or help it with an invariant of its own";
  if (Reason.contains("hornbeam_forall"))
    return "a hornbeam_forall helps only up to the next loop; repeat it in "
           "that "
           "loop's invariant";
  if (StringRef Name = NameAfter("a call of '"); isInLibrary(Name))
    return ("'" + Name + "' has no model: define it, or pass --stub=" + Name +
            " if it changes only what it is given")
        .str();
  for (StringRef Words : {"what '", "the pure function '"})
    if (StringRef Name = NameAfter(Words); !Name.empty())
      return adviseOnMissingBody(Name);
  if (Reason.contains("callback") ||
      Reason.contains("not part of this program"))
    return "add the source of the code that calls back, or a stand-in for it";
  if (Reason.contains("outside the program") || Reason.contains("the caller"))
    return "say what the pointer leads to, with hornbeam_valid in a contract, "
           "or call the function from a main of your own";
  if (Reason.contains("optimiser"))
    return "verify the source, or unoptimised IR";
  if (Reason.ends_with("which is not modelled"))
    return "move that into a function, and replace it with --stub and a "
           "contract";
  return "";
}

void completeAdvice(Finding &Open, const Options &Opts, double LastVerdict) {
  std::vector<Note> &Advice = Open.Advice;
  if (std::string Text = adviseOnConstruct(Open.Reason); !Text.empty())
    Advice = {{{}, Text}};
  else if (Open.Reason == Opts.timeLimitReason())
    Advice.push_back({{}, adviseOnTime(Opts, LastVerdict)});
  else if (!Opts.Provers.empty())
    Advice.push_back({{}, "without --provers, others would try too"});
  else if (Advice.empty())
    Advice.push_back({{},
                      "an assertion of a simpler fact on the way to it "
                      "shows how far the provers get"});
}

} // namespace hornbeam

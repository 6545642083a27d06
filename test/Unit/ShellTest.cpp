//===- ShellTest.cpp - Command lines --------------------------------------===//

#include "hornbeam/Support/Shell.h"
#include "hornbeam/Support/Process.h"
#include "gtest/gtest.h"

using namespace hornbeam;
using Words = std::vector<std::string>;

namespace {

TEST(Shell, SplitsAsTheRealOneDoes) {
  for (std::string Line :
       {R"(a 'b\\t c' "d\\e\f\"\$" g\ h)", R"('' ""x'y'"z" \'  \\)",
        "a\\\nb \"c\\\nd\" 'e\\\nf'", "a#b '#c' #d", "a$ 2>/dev/null b"}) {
    auto Real =
        llvm::cantFail(Process::start({{"sh", "-c", "printf '[%s]' " + Line}}));
    Real->readAll();
    ShellLine Own = llvm::cantFail(splitShellLine(Line));
    std::string Printed;
    for (const std::string &Word : Own.Commands.at(0))
      Printed += "[" + Word + "]";
    EXPECT_EQ(Printed, Real->Output) << Line;
    EXPECT_EQ(Own.Unexpanded, Words()) << Line;
  }
}

TEST(Shell, FindsCommandsAndExpansions) {
  ShellLine Line =
      llvm::cantFail(splitShellLine(": && a '$b' \"$c\" >d 2>&1;e|f `g`\nh"));
  EXPECT_EQ(Line.Commands,
            (std::vector<Words>{
                {":"}, {"a", "$b", "$c"}, {"e"}, {"f", "`g`"}, {"h"}}));
  EXPECT_EQ(Line.Unexpanded, (Words{"$c", "`g`"}));
  EXPECT_EQ(llvm::cantFail(splitWords("a;b >c #d")),
            (Words{"a;b", ">c", "#d"}));
  EXPECT_EQ(toString(splitWords("a \"b").takeError()),
            "a quote (\") is not closed");
}

} // namespace

//===- CoreTest.cpp - What the validator lets through ---------------------===//

#include "Core/Core.h"
#include "llvm/AsmParser/Parser.h"
#include "llvm/Support/SourceMgr.h"
#include <gtest/gtest.h>

using namespace hornbeam;
using namespace llvm;

namespace {

/// The validator's complaint about a function with this body; empty if none.
std::string complaint(const std::string &Body, const std::string &Rest = "") {
  LLVMContext Context;
  SMDiagnostic Problem;
  core::Program P;
  P.IR = parseAssemblyString("target datalayout = \"e-p:64:64\"\n"
                             "define void @start() { unreachable }\n"
                             "define void @f(i32 %n, ptr %p, float %x) {\n" +
                                 Body + "\nret void }\n" + Rest,
                             Problem, Context);
  if (!P.IR)
    throw std::runtime_error(Problem.getMessage().str());
  P.Start = P.IR->getFunction("start");
  P.Properties.intern({});
  return toString(core::validate(P));
}

void expectRejected(StringRef Cause, const std::string &Body,
                    const std::string &Rest = "") {
  std::string Said = complaint(Body, Rest);
  EXPECT_TRUE(StringRef(Said).contains(Cause)) << Body << Rest << ": " << Said;
}

TEST(Core, AcceptsPlainCode) {
  EXPECT_EQ(complaint("%s = add i32 %n, 1\n"
                      "%q = getelementptr i8, ptr %p, i64 4\n"
                      "store i32 %s, ptr %q\n"
                      "call void @core.check(i32 0, i1 true)",
                      "declare void @core.check(i32, i1)\n"
                      "@g = internal global <{[2 x i8], ptr}> "
                      "<{[2 x i8] c\"ab\", ptr @f}>"),
            "");
}

TEST(Core, RejectsPoison) {
  expectRejected("flags", "%s = add nsw i32 %n, 1");
  expectRejected("flags", "%q = getelementptr inbounds i8, ptr %p, i64 4");
  expectRejected("flags", "%y = fadd fast float %x, %x");
  expectRejected("undefined", "%s = add i32 %n, undef");
  expectRejected("poison", "%z = call i32 @llvm.cttz.i32(i32 %n, i1 true)");
  expectRejected("no such instruction", "%s = freeze i32 %n");
  expectRejected("metadata", "%s = load i32, ptr %p, !range !{i32 0, i32 2}");
}

TEST(Core, RejectsWhatIsNotScalarOrPlain) {
  expectRejected("no scalar", "%v = load <2 x i32>, ptr %p");
  expectRejected("no scalar", "%v = load {i32, i32}, ptr %p");
  expectRejected("plain access", "%v = load volatile i32, ptr %p");
  expectRejected("one index", "%q = getelementptr i8, ptr %p, i32 %n");
  expectRejected("width", "%a = ptrtoint ptr %p to i32");
  expectRejected("plain call", "call void %p(i32 signext %n)");
  expectRejected("no scalar", "call void asm \"\", \"\"()");
}

TEST(Core, RejectsWhatItDoesNotDefine) {
  expectRejected("without a body", "call void @g()", "declare void @g()");
  expectRejected("no such intrinsic", "call void @llvm.debugtrap()");
  expectRejected("names no property", "call void @core.reach(i32 1)",
                 "declare void @core.reach(i32)");
  expectRejected("another type", "call void @core.end(i32 1)",
                 "declare void @core.end(i32)");
  expectRejected("plain variable", "", "@g = external global i32");
  expectRejected("bytes and pointers", "", "@g = internal global i32 1");
}

} // namespace

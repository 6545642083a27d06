; An optimiser may compute a sum that overflows and not use it. Assuming that
; away would prove this assertion.
; RUN: exits.sh 1 %hornbeam %s | FileCheck %s
; CHECK: optimised.ll: error: this assertion can fail
; CHECK: with input() = 2147483647

declare i32 @input()
declare void @reach_error()

define i32 @main() {
  %n = call i32 @input()
  %next = add nsw i32 %n, 1
  %last = icmp eq i32 %n, 2147483647
  %result = select i1 %last, i32 0, i32 %next
  br i1 %last, label %bad, label %good
bad:
  call void @reach_error()
  unreachable
good:
  ret i32 %result
}

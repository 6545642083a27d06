; Each rewrite alone, printed.
(declare-fun loop (Int Int Int Int) Bool)
(declare-fun after (Int) Bool)
(declare-fun orphan (Int) Bool)
(assert (loop 0 0 7 1))
(assert (forall ((i Int) (j Int) (k Int) (junk Int) (next Int))
  (=> (and (loop i j k junk) (< i k) (= next (+ i 1))) (loop next (+ j 1) k (* 2 junk)))))
(assert (forall ((i Int) (j Int) (k Int) (junk Int))
  (=> (and (loop i j k junk) (>= i k)) (after j))))
(assert (forall ((j Int)) (=> (and (after j) (> j 7)) false)))
(assert (forall ((j Int)) (=> (and (after j) (< j 7)) false)))
(assert (forall ((j Int)) (=> (orphan j) (after j))))
(check-sat)

; RUN: hornbeam-solve --print --rewrite=simplify %s | FileCheck %s --check-prefix=SIMPLIFY
; SIMPLIFY-NOT: next
; SIMPLIFY: (loop (+ 1 i) (+ 1 j) k (* 2 junk))

; RUN: hornbeam-solve --print --rewrite=prune %s | FileCheck %s --check-prefix=PRUNE
; PRUNE-COUNT-5: (assert
; PRUNE-NOT: (assert

; RUN: hornbeam-solve --print --rewrite=prune,inline %s | FileCheck %s --check-prefix=INLINE
; INLINE: (assert
; INLINE-NOT: (after

; RUN: hornbeam-solve --print --rewrite=merge %s | FileCheck %s --check-prefix=MERGE
; MERGE: (and (after j) (or (> j 7) (< j 7)))

; RUN: hornbeam-solve --print --rewrite=slice %s | FileCheck %s --check-prefix=SLICE
; SLICE: (declare-fun loop (Int Int Int) Bool)
; SLICE-NOT: junk

; RUN: hornbeam-solve --print --rewrite=propagate %s | FileCheck %s --check-prefix=PROPAGATE
; PROPAGATE: (declare-fun loop (Int Int) Bool)
; PROPAGATE: (and (loop i junk) {{.*}} (= j i) (= k 7))

; RUN: hornbeam-solve --print --rewrite=transition-system %s | FileCheck %s --check-prefix=ONE
; ONE: (declare-fun state (Int Int Int Int Int) Bool)
; ONE-COUNT-3: (assert
; ONE-NOT: (assert

; The printed clauses can be solved, and a model comes back through each rewrite.
; RUN: for r in none simplify prune inline merge slice propagate transition-system default; do \
; RUN:   hornbeam-solve --print --rewrite=$r %s | hornbeam-solve - | grep -x sat && \
; RUN:   hornbeam-solve --rewrite=$r --engine=spacer %s | grep -x sat || exit; done

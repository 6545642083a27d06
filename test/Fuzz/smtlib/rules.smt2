(set-info :source "a ""quoted"" string") ; and a comment
(declare-rel q (Int (_ BitVec 32)))
(declare-var x Int)
(declare-var v (_ BitVec 32))
(define-const one Int 1)
(rule (q one ((_ zero_extend 24) ((_ repeat 2) #xa))) first)
(rule (=> (and (q x v) (fp.lt (fp.add RNE ((_ to_fp 8 24) v) ((_ to_fp 8 24) v)) ((_ to_fp 8 24) v)))
          (q (- x 1) (bvneg ((_ sign_extend 0) v)))))
(query (q 0 v) :print-certificate true)

(* An `open` may bring a name such as `*-`, so only a later error shows a comment to be one. *)
open Real
val fused = *-(2.0, 3.0, 1.0)
(* rejected below *)
val one = 1 // the first

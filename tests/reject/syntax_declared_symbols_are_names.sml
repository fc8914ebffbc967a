(* What looks like a mistake is none where the name is declared. *)
infix 7 //
fun a // b = a div b
fun twice /* = /* + /*
fun scale (x : real) e = e
val fine = let val e = 4 in scale 1.0e-3 // twice 1 end
(* rejected below *)
val wrong : string = 4 // 2

fun enclosed n = case n of
    1 => (hd [] handle Empty => 0)
  | _ => 4
fun last n = case n of
    0 => 0
  | _ => case n - 1 of
           0 => 1
         | _ => 2
(* rejected below *)
fun handler n = case n of
    1 => hd [] handle Empty => 0
  | 2 => 2
  | 3 => 3
  | _ => 4
fun nested (a, b) = case a of
    NONE => case b of [] => 0 | _ => 1
  | SOME x => x
fun clause 0 = hd [] handle Empty => 1
  | clause n = 2
fun sameType (a, b) = case a of
    NONE => case b of NONE => 0
  | SOME x => x

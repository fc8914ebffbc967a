fun g -1 = 0
  | g n = n
fun len [] = 0
  | len x::xs = 1 + len xs
fun first all as (x, _) = x
fun double x => 2 * x
val small = 1e-3 handle e => 0.0

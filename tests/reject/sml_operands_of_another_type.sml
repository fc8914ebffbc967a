val count = ref 0
val half : int = 7 / 2
val text = "a" + "b"
val () = count := count + 1
val () = count = 3
val () = print "a" ^ "b"
fun add (a, b) = a + b
val apart = add 1 2

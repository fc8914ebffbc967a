val one = 1 // the first
type count = int /* how many */
val two : count = one + 1

structure A =
struct
  val x = 1

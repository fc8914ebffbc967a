(* The last two would be wrong even if `copy` were polymorphic, and get no hint. *)
val copy = map (fn x => x)
val numbers = copy [1]
val words = copy ["one"]
val lengths = map copy [["one"]]
val nothing = rev []
val both = (1 :: nothing, "one" :: nothing)
val notList = copy "one"
val notString = size (copy [1])

print "first\n"
val one = 1
datatype t = A
print "second\n";

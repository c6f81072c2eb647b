# Turns the C++ blocks of a Markdown page into one program.
BEGIN { print "#undef NDEBUG\n#include <hearsay/hearsay.h>\n#include <array>\n#include <cassert>\nint main() {" >out }
/^```$/ && inside { inside = 0; print "}" >out }
inside { print >out }
/^```cpp$/ { inside = 1; blocks++; print "{" >out }
END { print "}" >out; exit blocks == 0 }

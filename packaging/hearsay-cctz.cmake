# Debian's cctz has no CMake package. This gives the target hearsay::cctz if the library is found.
find_library(CCTZ_LIBRARY cctz)
if(CCTZ_LIBRARY AND NOT TARGET hearsay::cctz)
  add_library(hearsay::cctz UNKNOWN IMPORTED)
  set_target_properties(hearsay::cctz PROPERTIES IMPORTED_LOCATION ${CCTZ_LIBRARY})
endif()

#include "translate/zielonka.h"

#include "base/error.h"

namespace hearsay::translate {

cascade::Signal distribute_automaton(cascade::Compiler&, const logic::Automaton&) {
  throw Error("this is not built yet", "");
}

}  // namespace hearsay::translate

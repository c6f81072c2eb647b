#include "translate/constants.h"

#include "base/error.h"

namespace hearsay::translate {

std::function<logic::Formula(logic::Formula)> constant_eliminator(logic::Theory&, const Limits&) {
  throw Error("this is not built yet", "");
}

}  // namespace hearsay::translate

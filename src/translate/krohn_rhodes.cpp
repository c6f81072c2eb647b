#include "translate/krohn_rhodes.h"

#include "base/error.h"

namespace hearsay::translate {

cascade::Cascade krohn_rhodes(const cascade::Cascade&, const Limits&) {
  throw Error("this is not built yet", "");
}

}  // namespace hearsay::translate

#include <hearsay/hearsay.h>

#include <cstdio>

int main() {
  hearsay::Monitor monitor(hearsay::Spec::parse("family lock  rule held: release -> previously acquire"));
  for (const char* action : {"acquire", "release", "release"}) {
    std::printf("%s ", monitor.step(action, {{"lock", 1}}).ok() ? "holds" : "violated");
  }
}

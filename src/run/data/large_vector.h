// A vector that asks for huge pages once it is large. Tables are read at random, and with small pages they
// spend more time on page faults and address translation than on their entries.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <vector>

namespace hearsay::run::data {

inline constexpr std::size_t huge_page_bytes = std::size_t{1} << 21;

template <class Element>
struct HugePageAllocator {
  using value_type = Element;

  HugePageAllocator() = default;
  template <class Other>
  explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

  Element* allocate(std::size_t count) {
    if (!is_large(count)) return static_cast<Element*>(::operator new(count * sizeof(Element), cache_line));
    const std::size_t bytes = (count * sizeof(Element) + huge_page_bytes - 1) & ~(huge_page_bytes - 1);
    void* memory = ::operator new(bytes, std::align_val_t{huge_page_bytes});
#ifdef MADV_HUGEPAGE
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return static_cast<Element*>(memory);
  }
  void deallocate(Element* memory, std::size_t count) {
    ::operator delete(memory, is_large(count) ? std::align_val_t{huge_page_bytes} : cache_line);
  }
  bool operator==(const HugePageAllocator&) const = default;

 private:
  static constexpr std::align_val_t cache_line{64};
  static bool is_large(std::size_t count) { return count * sizeof(Element) >= huge_page_bytes / 2; }
};

template <class Element>
using LargeVector = std::vector<Element, HugePageAllocator<Element>>;

}  // namespace hearsay::run::data

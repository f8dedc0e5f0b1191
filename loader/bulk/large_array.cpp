#include "loader/bulk/large_array.hpp"

#include <sys/mman.h>

#include <new>

#include "support/byte_size.hpp"

namespace pathfinder::loader {

Pages::~Pages() {
  if (data_ != nullptr) munmap(data_, size_);
}

void Pages::grow(std::size_t size) {
  if (size <= size_) return;
  void* const data = data_ == nullptr ? mmap(nullptr, size, PROT_READ | PROT_WRITE,
                                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)
                                      : mremap(data_, size_, size, MREMAP_MAYMOVE);
  if (data == MAP_FAILED) throw std::bad_alloc();
  data_ = data;
  size_ = size;
  // Hashing and radix sorting jump about; small pages would miss the TLB at every step.
  if (size >= 4 * support::kMebibyte) madvise(data_, size_, MADV_HUGEPAGE);
}

}  // namespace pathfinder::loader

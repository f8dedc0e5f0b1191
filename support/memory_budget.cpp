#include "support/memory_budget.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <algorithm>

#include "support/byte_size.hpp"
#include "support/error.hpp"

namespace pathfinder::support {
namespace {

// Blocks of this size come straight from the kernel. Freeing one shrinks the process at once,
// which malloc does not promise, and huge pages make random access to it much cheaper.
constexpr std::size_t kMappedBytes = 2 * kMebibyte;

void* map_pages(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  madvise(memory, bytes, MADV_HUGEPAGE);             // only a hint, so it may fail
  return memory;
}

}  // namespace

const MemoryBudget* MemoryBudget::charge_or_refuser(std::size_t bytes) noexcept {
  std::size_t before = used();
  do {
    if (bytes > limit_ - before) return this;
  } while (!used_.compare_exchange_weak(before, before + bytes, std::memory_order_relaxed));
  const MemoryBudget* refuser = parent_ != nullptr ? parent_->charge_or_refuser(bytes) : nullptr;
  if (refuser != nullptr) used_.fetch_sub(bytes, std::memory_order_relaxed);
  return refuser;
}

void MemoryBudget::charge(std::size_t bytes) {
  if (const MemoryBudget* refuser = charge_or_refuser(bytes)) {
    throw LimitError(LimitError::Resource::kMemory,
                     fmt::format("the memory limit of {} was reached; ask for less or raise "
                                 "--memory",
                                 format_byte_size(refuser->limit_)));
  }
}

bool MemoryBudget::try_charge(std::size_t bytes) noexcept {
  return charge_or_refuser(bytes) == nullptr;
}

void MemoryBudget::release(std::size_t bytes) noexcept {
  for (MemoryBudget* budget = this; budget != nullptr; budget = budget->parent_) {
    budget->used_.fetch_sub(bytes, std::memory_order_relaxed);
  }
}

std::size_t MemoryBudget::available() const noexcept {
  return std::min(limit_ - used(), parent_ != nullptr ? parent_->available() : kUnlimited);
}

void* MemoryBudget::do_allocate(std::size_t bytes, std::size_t alignment) {
  charge(bytes);
  try {
    if (bytes >= kMappedBytes) return map_pages(bytes);
    return std::pmr::new_delete_resource()->allocate(bytes, alignment);
  } catch (const std::bad_alloc&) {
    release(bytes);
    throw LimitError(LimitError::Resource::kMemory, "the machine is out of memory");
  }
}

void MemoryBudget::do_deallocate(void* memory, std::size_t bytes, std::size_t alignment) {
  if (bytes >= kMappedBytes) {
    munmap(memory, bytes);
  } else {
    std::pmr::new_delete_resource()->deallocate(memory, bytes, alignment);
  }
  release(bytes);
}

void Reservation::resize(std::size_t bytes) {
  if (bytes > bytes_) {
    budget_->charge(bytes - bytes_);
  } else {
    budget_->release(bytes_ - bytes);
  }
  bytes_ = bytes;
}

}  // namespace pathfinder::support

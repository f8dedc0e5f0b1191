#pragma once

#include <cstddef>
#include <exception>
#include <memory>
#include <string>
#include <string_view>

// What it takes to call a C library safely.

namespace pathfinder::support {

template <auto kFree>
struct FreeWith {
  template <typename Object>
  void operator()(Object* object) const noexcept {
    kFree(object);
  }
};

/// Owns an object of a C library.
template <typename Object, auto kFree>
using CHandle = std::unique_ptr<Object, FreeWith<kFree>>;

/// Carries the first exception of a callback past the C frames around it.
class CallbackGuard {
 public:
  /// Does nothing once some work has failed. Returns whether all is still well.
  template <typename Work>
  bool run(const Work& work) noexcept {
    try {
      if (!failure_) work();
    } catch (...) {
      failure_ = std::current_exception();
    }
    return !failure_;
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::exception_ptr failure_;
};

inline std::string_view from_c(const unsigned char* bytes, std::size_t size) noexcept {
  return {reinterpret_cast<const char*>(bytes), size};
}

inline const unsigned char* to_c(const std::string& text) noexcept {
  return reinterpret_cast<const unsigned char*>(text.c_str());
}

}  // namespace pathfinder::support

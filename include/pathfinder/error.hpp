#pragma once

#include <stdexcept>
#include <string>

#include "pathfinder/export.hpp"

namespace pathfinder {

/// What every function of this library throws, besides std::bad_alloc. `what()` is written for the
/// user: it names the place and the cause.
class PATHFINDER_EXPORT Error : public std::runtime_error {
 public:
  enum class Kind {
    kInput,       ///< a query, an update or a data file is wrong
    kUsage,       ///< an argument or an option makes no sense
    kPermission,  ///< the request needs `allow_remote` or `allow_files`
    kStorage,     ///< the store is missing, locked, damaged or too new, or a write failed
    kTimeLimit,
    kMemoryLimit,
    kCancelled,
  };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

  [[nodiscard]] Kind kind() const noexcept { return kind_; }

 private:
  Kind kind_;
};

}  // namespace pathfinder

#pragma once

#include <optional>
#include <stop_token>

#include "support/cancellation.hpp"

/// Where the public types meet the project's own.
namespace pathfinder::api {

/// Throws the exception in hand again, as a pathfinder::Error unless it is std::bad_alloc.
[[noreturn]] void rethrow_as_public();

/// A Cancellation that follows a stop token.
class Stoppable {
 public:
  explicit Stoppable(const std::stop_token& stop,
                     std::optional<support::Cancellation::Seconds> limit = {})
      : cancellation_(limit), callback_(stop, Cancel{&cancellation_}) {}

  [[nodiscard]] const support::Cancellation& cancellation() const noexcept { return cancellation_; }

 private:
  struct Cancel {
    support::Cancellation* cancellation;
    void operator()() const noexcept { cancellation->cancel(); }
  };

  support::Cancellation cancellation_;
  std::stop_callback<Cancel> callback_;
};

}  // namespace pathfinder::api

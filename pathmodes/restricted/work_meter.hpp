#pragma once

#include <cstdint>

#include "pathmodes/search_context.hpp"

namespace pathfinder::pathmodes {

/// The work of one search, among several that take turns on one context. It begins stopped.
class WorkMeter {
 public:
  explicit WorkMeter(const SearchContext& context) : context_(context) {}

  /// Runs a meter for as long as it lives.
  class Running {
   public:
    explicit Running(WorkMeter& meter) noexcept : meter_(meter) {
      meter.of_others_ = meter.context_.work() - meter.at_stop_;
    }
    Running(const Running&) = delete;
    Running& operator=(const Running&) = delete;
    ~Running() { meter_.at_stop_ = meter_.work(); }

   private:
    WorkMeter& meter_;
  };

  /// Needs the meter to be running.
  [[nodiscard]] std::uint64_t work() const noexcept { return context_.work() - of_others_; }

 private:
  const SearchContext& context_;
  std::uint64_t of_others_ = 0;
  std::uint64_t at_stop_ = 0;
};

}  // namespace pathfinder::pathmodes

#pragma once

namespace pathfinder::support {

/// Reports a fault of pathfinder itself on standard error, and ends the process.
[[noreturn]] void check_failed(const char* condition, const char* file, int line) noexcept;

#ifdef PATHFINDER_CHECKS
inline constexpr bool kChecksAll = true;
#else
inline constexpr bool kChecksAll = false;
#endif

}  // namespace pathfinder::support

/// Asserts a precondition or an invariant, in every build. Never for what a user can cause.
#define PATHFINDER_CHECK(condition) \
  ((condition) ? void() : ::pathfinder::support::check_failed(#condition, __FILE__, __LINE__))

/// The same, for an inner loop. It is evaluated only in the builds that have sanitizers.
#define PATHFINDER_DEBUG_CHECK(condition) \
  (::pathfinder::support::kChecksAll ? PATHFINDER_CHECK(condition) : void())

#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

#include "support/source_text.hpp"

namespace pathfinder::support {

/// The warnings of one query or update: what is legal, but probably not what its author meant.
///
/// The thread that does the work adds to it. Any thread may call `list`.
class Warnings {
 public:
  /// One more says that the rest are left out.
  static constexpr std::size_t kMost = 20;

  /// Hears of each warning as it is added, on that thread.
  using Listener = std::function<void(const Diagnostic&)>;

  explicit Warnings(Listener listener = {}) : listener_(std::move(listener)) {}

  /// Says which text the places are in. While there is none, warnings are dropped.
  void set_source(std::shared_ptr<const SourceText> source) { source_ = std::move(source); }

  /// Takes the text of `other`. A helper thread adds to warnings of its own, made so.
  void share_source(const Warnings& other) { source_ = other.source_; }

  /// Null while there is none.
  [[nodiscard]] const SourceText* source() const noexcept { return source_.get(); }

  /// False if `add` would drop a warning for this place, so that it is not worth working out.
  [[nodiscard]] bool wants(Place place) const;
  /// Whether a warning is about `place` or a part of it.
  [[nodiscard]] bool any_within(Place place) const;

  /// A place gets one warning, the first.
  void add(Place place, std::string_view problem, std::string_view advice);
  /// Adds those of `other`, as `add` would. Needs the same text. `other` may be in use, and
  /// does not adopt in turn.
  void adopt(const Warnings& other);

  [[nodiscard]] std::vector<Diagnostic> list() const;

 private:
  /// Needs `wants(place)`.
  void append(Place place, Diagnostic warning);

  Listener listener_;
  std::shared_ptr<const SourceText> source_;
  std::vector<Place> places_;  ///< beside the list

  mutable std::mutex mutex_;  ///< guards both lists against other threads
  std::vector<Diagnostic> list_;
};

}  // namespace pathfinder::support

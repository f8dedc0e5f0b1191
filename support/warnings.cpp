#include "support/warnings.hpp"

#include <algorithm>

namespace pathfinder::support {

bool Warnings::wants(Place place) const {
  return source_ && places_.size() <= kMost && std::ranges::count(places_, place) == 0;
}

bool Warnings::any_within(Place place) const {
  return std::ranges::any_of(places_, [&](Place other) { return place.contains(other); });
}

void Warnings::add(Place place, std::string_view problem, std::string_view advice) {
  if (wants(place)) append(place, source_->diagnose(place, problem, advice));
}

void Warnings::adopt(const Warnings& other) {
  const std::lock_guard lock(other.mutex_);
  for (std::size_t i = 0; i < other.places_.size(); ++i) {
    if (wants(other.places_[i])) append(other.places_[i], other.list_[i]);
  }
}

void Warnings::append(Place place, Diagnostic warning) {
  if (places_.size() == kMost) {
    warning = source_->diagnose(place, "there are more warnings, here and perhaps elsewhere",
                                "mend those above to see them");
  }
  {
    const std::lock_guard lock(mutex_);
    places_.push_back(place);
    list_.push_back(warning);
  }
  if (listener_) listener_(warning);
}

std::vector<Diagnostic> Warnings::list() const {
  const std::lock_guard lock(mutex_);
  return list_;
}

}  // namespace pathfinder::support

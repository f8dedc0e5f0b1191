#include "results/relay.hpp"

#include <algorithm>
#include <cstdint>

#include "query/values/loose.hpp"

namespace pathfinder::results {
Relay::Relay(Writer& writer, const WriterContext& context)
    : writer_(writer),
      context_(context),
      terms_(context.answer.terms().snapshot(), context.budget) {
  query::VariableSet variables;
  std::size_t width = 0;
  for (const Column& column : context.answer.columns()) {
    variables.insert(column.variable);
    width = std::max(width, index_of(column.variable) + 1);
  }
  for (std::optional<Parcel>& parcel : ring_)
    parcel.emplace(variables, width, terms_, context.budget);
  thread_ = std::thread([this] { run(); });
}

Relay::~Relay() { close(); }

void Relay::write(Batch batch) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return packed_ - written_ < ring_.size() || failure_; });
  if (failure_) std::rethrow_exception(failure_);
  lock.unlock();
  pack(batch, *ring_[packed_ % ring_.size()]);
  lock.lock();
  ++packed_;
  lock.unlock();
  changed_.notify_one();
}

void Relay::finish() {
  close();
  if (failure_) std::rethrow_exception(failure_);
}

void Relay::pack(Batch batch, Parcel& parcel) {
  QueryTerms& terms = context_.answer.terms();
  const auto portable = [&](TermId id) {
    if (QueryTerms::is_stored(id)) return id;
    if (query::loose::is_path(id) && query::loose::path(id).is_stored())
      return parcel.scratch().copy(id);
    return parcel.scratch().add(terms.text(id));
  };
  parcel.reset(batch.size());
  parcel.grow(batch.size());
  for (const query::Variable variable : parcel.variables()) {
    std::ranges::transform(batch.column(variable), parcel.column(variable).begin(), portable);
  }
}

void Relay::close() noexcept {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void Relay::run() noexcept {
  try {
    while (const Parcel* parcel = next_parcel()) {
      writer_.write(parcel->rows(), terms_);
      {
        const std::lock_guard lock(mutex_);
        ++written_;
      }
      changed_.notify_one();
    }
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
    changed_.notify_one();
  }
}

// Null when no more will come.
const Relay::Parcel* Relay::next_parcel() {
  const auto has_news = [&] { return written_ < packed_ || closed_; };
  std::unique_lock lock(mutex_);
  const Clock::time_point start = Clock::now();
  if (changed_.wait_for(lock, kPatience - waited_, has_news)) {
    waited_ += Clock::now() - start;
  } else {
    lock.unlock();
    writer_.release();
    context_.output.flush();
    waited_ = {};
    lock.lock();
    changed_.wait(lock, has_news);
  }
  return written_ < packed_ ? &*ring_[written_ % ring_.size()] : nullptr;
}

}  // namespace pathfinder::results

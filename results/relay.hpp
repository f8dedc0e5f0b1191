#pragma once

#include <array>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <memory_resource>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "query/values/batch_buffer.hpp"
#include "results/query_names.hpp"
#include "results/writer.hpp"

namespace pathfinder::results {

/// Runs a writer on a second thread, so that rows are spelled and sent while the next are found.
///
/// The query's terms are for one thread. So each batch is copied, with text in place of any id that
/// only the query knows, and the writer reads the copy through terms of its own.
class Relay {
 public:
  /// Until `finish`, nobody else may use `writer` or the context's output.
  Relay(Writer& writer, const WriterContext& context);
  /// Waits for the writer, and drops its failure if it had one.
  ~Relay();

  /// Waits while the writer is a few batches behind. Throws what the writer has thrown.
  void write(Batch batch);
  /// Waits until every row is written. Throws what the writer has thrown.
  void finish();

 private:
  using Clock = std::chrono::steady_clock;

  /// Once the writer has waited this long for rows, those that it has are sent.
  static constexpr std::chrono::milliseconds kPatience{8};

  /// A batch on its way to the writer.
  using Parcel = query::BatchBuffer;

  void pack(Batch batch, Parcel& parcel);
  void close() noexcept;

  // On the second thread.
  void run() noexcept;
  const Parcel* next_parcel();

  Writer& writer_;
  const WriterContext context_;
  QueryTerms terms_;
  std::array<std::optional<Parcel>, 4> ring_;
  Clock::duration waited_{};  ///< by the writer, since it last flushed

  std::mutex mutex_;  ///< guards what follows
  std::condition_variable changed_;
  std::size_t packed_ = 0;
  std::size_t written_ = 0;
  bool closed_ = false;
  std::exception_ptr failure_;

  std::thread thread_;
};

}  // namespace pathfinder::results

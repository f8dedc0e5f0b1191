#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace pathfinder::support {

/// The base of every error that a user can cause or mend. `what()` says where, what, and what to
/// do; it has no "error:" in front and no newline at the end.
///
/// The command line maps the types below to exit statuses, and the endpoint to HTTP statuses.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A query, an update or a data file is wrong, or is past a stated limit of size or nesting.
class InputError : public Error {
 public:
  using Error::Error;
};

/// An InputError at a known place, which the message names too.
class SyntaxError : public InputError {
 public:
  /// Lines and columns count from 1; columns count code points.
  SyntaxError(const std::string& message, std::size_t line, std::size_t column)
      : InputError(message), line_(line), column_(column) {}

  [[nodiscard]] std::size_t line() const noexcept { return line_; }
  [[nodiscard]] std::size_t column() const noexcept { return column_; }

 private:
  std::size_t line_;
  std::size_t column_;
};

/// Another server, asked by SERVICE or LOAD, failed or gave an answer that cannot be used.
class RemoteError : public InputError {
 public:
  using InputError::InputError;
};

/// A flag or an option has a value that makes no sense.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// The request needs a permission that was not given, such as `--allow-remote`.
class PermissionError : public Error {
 public:
  using Error::Error;
};

/// The store or the disk failed: missing, locked, damaged, full, or of a newer format.
class StorageError : public Error {
 public:
  using Error::Error;
};

/// The work outgrew its time or its memory.
class LimitError : public Error {
 public:
  enum class Resource { kTime, kMemory };

  LimitError(Resource resource, const std::string& message) : Error(message), resource_(resource) {}

  [[nodiscard]] Resource resource() const noexcept { return resource_; }

 private:
  Resource resource_;
};

/// Nobody wants the answer any more: Ctrl-C, a closed pipe, or a client that left.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

}  // namespace pathfinder::support

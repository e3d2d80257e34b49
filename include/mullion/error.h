#pragma once

#include <stdexcept>
#include <string>

namespace mullion {

/// Input was refused or a job failed. The message is one line that a user can act on.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A job ended because its Progress returned false.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

/// A text, such as a style's rules, is wrong at a known place.
class ParseError : public Error {
 public:
  ParseError(const std::string& message, int line, int column, const std::string& cause)
      : Error(message), line_(line), column_(column), cause_(cause) {}

  /// From 1.
  int line() const { return line_; }
  /// From 1; 0 if the whole line is meant.
  int column() const { return column_; }
  /// The message without its place.
  const char* cause() const { return cause_.what(); }

 private:
  int line_;
  int column_;
  /// Unlike a string, it is copied without throwing.
  std::runtime_error cause_;
};

}  // namespace mullion

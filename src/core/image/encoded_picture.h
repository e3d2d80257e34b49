#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

namespace mullion::inline core {

/// A JPEG's or PNG's bytes, or nothing. It stays encoded, so saving again loses nothing, and copies
/// share the bytes.
class EncodedPicture {
 public:
  EncodedPicture() = default;
  EncodedPicture(std::string bytes)
      : digest_(std::hash<std::string>()(bytes)),
        bytes_(bytes.empty() ? nullptr : std::make_shared<const std::string>(std::move(bytes))) {}

  bool empty() const { return !bytes_; }
  std::string_view bytes() const { return bytes_ ? std::string_view(*bytes_) : std::string_view(); }
  operator std::string_view() const { return bytes(); }
  /// A hash of its content.
  std::size_t digest() const { return bytes_ ? digest_ : 0; }

  bool operator==(const EncodedPicture& other) const {
    return bytes_ == other.bytes_ || (digest() == other.digest() && bytes() == other.bytes());
  }

 private:
  std::size_t digest_ = 0;
  std::shared_ptr<const std::string> bytes_;
};

}  // namespace mullion::inline core

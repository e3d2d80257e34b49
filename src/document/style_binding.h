#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "core/grammar/style.h"

namespace mullion::inline document {

enum class StyleOrigin : std::uint8_t {
  /// From this building's photos. It is captured again when they or the layouts change.
  captured,
  /// Captured, and its rules edited since. A new capture keeps the rules.
  edited,
  /// From anywhere else. No capture replaces it.
  pasted
};

/// Whether both have the same rules on the very same terminals and face pictures.
bool isSameStyle(const Style& a, const Style& b);

/// A building's style, if it has one, and where that came from. It is read like an optional.
class StyleBinding {
 public:
  StyleBinding() = default;
  /// A style that is simply assigned counts as pasted.
  StyleBinding(Style pasted);  // NOLINT(google-explicit-constructor)
  /// As a file holds it: with the SHA-256 of the rules as they were captured, or none if pasted.
  StyleBinding(Style style, std::string captured_rules_sha256);
  static StyleBinding captured(Style style);

  /// After an edit of its rules. It counts as captured again if the edit restores them.
  StyleBinding edited(Style style) const { return {std::move(style), captured_rules_sha256_}; }
  void reset() { *this = {}; }

  explicit operator bool() const { return style_ != nullptr; }
  const Style& operator*() const { return *style_; }
  const Style* operator->() const { return style_.get(); }
  /// Throws Error if there is none.
  const Style& value() const;
  Style orBare() const { return style_ ? *style_ : Style::bare(); }

  /// False for each origin if there is no style.
  bool is(StyleOrigin origin) const { return style_ && origin_ == origin; }
  /// Captured or edited: its terminals are from this building's photos.
  bool isOwn() const { return style_ && origin_ != StyleOrigin::pasted; }
  const std::string& capturedRulesSha256() const { return captured_rules_sha256_; }

  bool operator==(const StyleBinding& other) const;

 private:
  std::shared_ptr<const Style> style_;
  StyleOrigin origin_ = StyleOrigin::pasted;
  std::string captured_rules_sha256_;
};

}  // namespace mullion::inline document

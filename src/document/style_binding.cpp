#include "document/style_binding.h"

#include "core/base/error.h"
#include "core/base/files.h"

namespace mullion::inline document {

bool isSameStyle(const Style& a, const Style& b) {
  return a.picturedTerminals() == b.picturedTerminals() && a.text() == b.text();
}

StyleBinding::StyleBinding(Style pasted) : StyleBinding(std::move(pasted), "") {}

StyleBinding::StyleBinding(Style style, std::string captured_rules_sha256)
    : style_(std::make_shared<const Style>(std::move(style))),
      captured_rules_sha256_(std::move(captured_rules_sha256)) {
  if (!captured_rules_sha256_.empty()) {
    origin_ = sha256(style_->text()) == captured_rules_sha256_ ? StyleOrigin::captured
                                                               : StyleOrigin::edited;
  }
}

StyleBinding StyleBinding::captured(Style style) {
  std::string hash = sha256(style.text());
  return {std::move(style), std::move(hash)};
}

const Style& StyleBinding::value() const {
  if (!style_) {
    fail("the building has no style");
  }
  return *style_;
}

bool StyleBinding::operator==(const StyleBinding& other) const {
  return origin_ == other.origin_ &&
         (style_ == other.style_ ||
          (style_ && other.style_ && isSameStyle(*style_, *other.style_)));
}

}  // namespace mullion::inline document

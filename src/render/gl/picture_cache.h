#pragma once

#include <map>
#include <memory>
#include <vector>

#include "core/grammar/shape.h"
#include "core/grammar/terminal.h"
#include "render/gl/gl_objects.h"

namespace mullion::gl {

/// A texture array for each terminal, made when first drawn. Buildings of one style share them.
class PictureCache {
 public:
  using Terminals = std::shared_ptr<const std::vector<Terminal>>;

  void bind(const Terminals& terminals, std::size_t index);
  /// It must have a picture.
  void bind(const std::shared_ptr<const Material>& material);
  /// Drops the textures of all other terminals, and of materials that nothing holds.
  void keepOnly(const std::vector<Terminals>& used);

 private:
  /// The keys keep their terminals alive, so that no others can take their address.
  std::map<Terminals, std::map<std::size_t, GlObject>> textures_;
  std::map<std::shared_ptr<const Material>, GlObject> materials_;
};

}  // namespace mullion::gl

#include "core/massing/model_line.h"

#include <algorithm>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

bool hasVertex(const SolidFace& face, int vertex) {
  return std::ranges::any_of(face.loops, [&](const std::vector<int>& loop) {
    return std::ranges::find(loop, vertex) != loop.end();
  });
}

/// The two vertices of the edge, in the order of `face`.
std::optional<std::array<int, 2>> sharedEdge(const SolidFace& face, const SolidFace& other) {
  for (const std::vector<int>& loop : face.loops) {
    for (std::size_t i = 0; i < loop.size() && &face != &other; ++i) {
      const int next = loop[(i + 1) % loop.size()];
      if (hasVertex(other, loop[i]) && hasVertex(other, next)) {
        return std::array{loop[i], next};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

bool sharesEdge(const SolidFace& face, const SolidFace& other) {
  return sharedEdge(face, other).has_value();
}

Segment3 locate(const ModelLine& line, const std::vector<Solid>& solids,
                const NamedValues& values) {
  const Solid& solid = findSolid(solids, line.block);
  const SolidFace& face = solid.face(line.face);
  const auto edge = sharedEdge(face, solid.face(line.beside));
  if (!edge) {
    fail("the faces '{}' and '{}' of '{}' share no edge", line.face, line.beside, line.block);
  }
  const Vec3& from = solid.vertices[(*edge)[0]];
  const Vec3& to = solid.vertices[(*edge)[1]];
  const Vec3 normal = solid.normalOf(face);
  const Vec3 shift = line.inset.evaluate(values) * normal.cross(to - from).normalized() +
                     line.standoff.evaluate(values) * normal;
  return {from + shift, to + shift};
}

std::string describe(const ModelLine& line) {
  std::string text = fmt::format("{} {}/{}", line.block, line.face, line.beside);
  if (line.inset != Expression()) {
    text += " + " + line.inset.text();
  }
  if (line.standoff != Expression()) {
    text += ", out by " + line.standoff.text();
  }
  return text;
}

}  // namespace mullion::inline core

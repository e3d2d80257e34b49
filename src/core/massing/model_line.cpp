#include "core/massing/model_line.h"

#include <algorithm>

#include "core/base/error.h"

namespace mullion {
namespace {

bool hasVertex(const SolidFace& face, int vertex) {
  return std::ranges::any_of(face.loops, [&](const std::vector<int>& loop) {
    return std::ranges::find(loop, vertex) != loop.end();
  });
}

}  // namespace

Segment3 locate(const ModelLine& line, const std::vector<Solid>& solids,
                const NamedValues& values) {
  const Solid& solid = findSolid(solids, line.block);
  const SolidFace& face = solid.face(line.face);
  const SolidFace& beside = solid.face(line.beside);
  for (const std::vector<int>& loop : face.loops) {
    for (std::size_t i = 0; i < loop.size() && &face != &beside; ++i) {
      const int next = loop[(i + 1) % loop.size()];
      if (hasVertex(beside, loop[i]) && hasVertex(beside, next)) {
        const Vec3& from = solid.vertices[loop[i]];
        const Vec3& to = solid.vertices[next];
        const Vec3 normal = solid.normalOf(face);
        const Vec3 shift = line.inset.evaluate(values) * normal.cross(to - from).normalized() +
                           line.standoff.evaluate(values) * normal;
        return {from + shift, to + shift};
      }
    }
  }
  fail("the faces '{}' and '{}' of '{}' share no edge", line.face, line.beside, line.block);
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

}  // namespace mullion
